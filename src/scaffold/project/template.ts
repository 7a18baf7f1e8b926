// The Boilerplate template behind `tfo scaffold --project`, by path.

const backendVariables = {
  local: [],
  s3: ['Bucket', 'Region'],
  gcs: ['Bucket', 'Project', 'Region'],
  azurerm: ['ResourceGroup', 'StorageAccount', 'Container'],
};

const descriptions: Readonly<Record<string, string>> = {
  Bucket: 'The bucket that holds state',
  Region: "The bucket's region",
  Project: "The bucket's Google Cloud project",
  ResourceGroup: "The storage account's resource group",
  StorageAccount: 'The storage account that holds state',
  Container: 'The container in that account',
};

const backendSettings = {
  local: `
    path = "\${get_parent_terragrunt_dir()}/.state/\${path_relative_to_include()}/terraform.tfstate"`,
  s3: `
    bucket       = "{{ .Bucket }}"
    region       = "{{ .Region }}"
    key          = "\${path_relative_to_include()}/terraform.tfstate"
    encrypt      = true
    use_lockfile = true`,
  gcs: `
    bucket   = "{{ .Bucket }}"
    project  = "{{ .Project }}"
    location = "{{ .Region }}"
    prefix   = path_relative_to_include()`,
  azurerm: `
    resource_group_name  = "{{ .ResourceGroup }}"
    storage_account_name = "{{ .StorageAccount }}"
    container_name       = "{{ .Container }}"
    key                  = "\${path_relative_to_include()}/terraform.tfstate"`,
};

const backends = Object.keys(backendSettings) as (keyof typeof backendSettings)[];

const rootFile = (backend: keyof typeof backendSettings): string => `# Every unit includes this file.

locals {
  env = read_terragrunt_config(find_in_parent_folders("env.hcl")).locals
}

remote_state {
  backend = "${backend}"
  generate = {
    path      = "backend.tf"
    if_exists = "overwrite_terragrunt"
  }
  config = {${backendSettings[backend]}
  }
}

catalog {
  urls = ["modules"]
}

inputs = {
  environment = local.env.name
}
`;

const backendConfig = (backend: keyof typeof backendSettings): string =>
  JSON.stringify({ variables: backendVariables[backend].map((name) => ({ name, description: descriptions[name], validations: ['required', 'regex("^[\\w.-]+$")'] })) });

const unitStart = (module: string): string => `include "root" {
  path = find_in_parent_folders("root.hcl")
}

terraform {
  source = "../../../modules//${module}"
}
`;

export const projectTemplate: Readonly<Record<string, string>> = {
  ...Object.fromEntries(backends.flatMap((backend) => [[`${backend}/boilerplate.yml`, backendConfig(backend)], [`${backend}/root.hcl`, rootFile(backend)]])),

  'project/boilerplate.yml': `variables:
  - {name: Environments, description: The environments to create, type: list, default: [dev, prod], confirm: true, validations: [required]}
  - {name: Backend, description: Where state is kept, type: enum, options: [${backends.join(', ')}], default: local, confirm: true}
dependencies:
  - {name: backend, template-url: "../{{ .Backend }}", output-folder: .}
  - name: environment
    template-url: ../environment
    output-folder: "live/{{ .__each__ }}"
    for_each_reference: Environments
    variables: [{name: Environment, default: "{{ .__each__ }}"}]
`,

  'project/.gitignore': `.terraform/
.terragrunt-cache/
.terragrunt-stack/
.state/
*.tfstate
*.tfstate.*
`,

  'project/README.md': `# Infrastructure

| Path | Holds |
| --- | --- |
| \`root.hcl\` | state settings and inputs that all units share |
| \`modules/\` | the modules; these two create nothing real and need no credentials |
| \`live/ENVIRONMENT/env.hcl\` | one environment's settings |
| \`live/ENVIRONMENT/UNIT/\` | one module in one environment, with its own state |

\`\`\`sh
tfo run-all plan                             # everything
tfo run-all apply --working-dir live/{{ first .Environments }}
tfo scaffold modules//app --output-folder live/{{ first .Environments }}/worker
tfo scaffold update --var 'Environments=[{{ join ", " .Environments }}, another]'
\`\`\`
{{- if eq .Backend "local" }}

State is kept in \`.state/\`, which git ignores. Move it to a remote backend before anyone else works here.
{{- end }}
`,

  'project/modules/network/main.tf': `variable "environment" {
  description = "The environment's name"
  type        = string
}

variable "cidr" {
  description = "The network's address range"
  type        = string
  default     = "10.0.0.0/16"
}

resource "terraform_data" "network" {
  input = { name = "\${var.environment}-network", cidr = var.cidr }
}

output "name" {
  value = terraform_data.network.output.name
}
`,

  'project/modules/app/main.tf': `variable "environment" {
  description = "The environment's name"
  type        = string
}

variable "network" {
  description = "The name of the network to join"
  type        = string
}

variable "replicas" {
  description = "How many copies to run"
  type        = number
  default     = 1
}

resource "terraform_data" "app" {
  count = var.replicas
  input = "\${var.environment}-app-\${count.index} on \${var.network}"
}

output "instances" {
  value = terraform_data.app[*].output
}
`,

  'environment/boilerplate.yml': String.raw`variables: [{name: Environment, validations: [required, 'regex("^\w[\w-]*$")']}]`,

  'environment/env.hcl': `locals {
  name = "{{ .Environment }}"
}
`,

  'environment/network/terragrunt.hcl': unitStart('network'),

  'environment/app/terragrunt.hcl': `${unitStart('app')}
dependency "network" {
  config_path = "../network"
}

inputs = {
  network = dependency.network.outputs.name
}
`,
};
