// The DynamoDB table in which TF keeps locks, and the digest of each state.
import { setTimeout as sleep } from 'node:timers/promises';
import type { DynamoDB, GetItemCommandOutput, TableDescription } from '@aws-sdk/client-dynamodb';
import { callAws } from '../../auth/aws-session.js';
import { TfoError } from '../../host/errors.js';
import type { Logger } from '../../host/logger.js';
import { awsEndpoint } from '../location.js';
import type { Options } from '../options.js';
import type { Resource } from '../store.js';
import { unless, type BackendClients } from './clients.js';

const readyWithinMs = 300_000;
const encryption = { Enabled: true, SSEType: 'KMS' } as const;

export class LockTable implements Resource {
  readonly name: string;
  readonly id: string;
  readonly #table: string;

  constructor(
    private readonly options: Options,
    private readonly clients: BackendClients,
  ) {
    this.#table = options.required('dynamodb_table');
    this.name = `the DynamoDB table ${this.#table}`;
    // Table names repeat from one account to the next. The bucket, whose name does not, stands for the account.
    this.id = JSON.stringify([this.name, clients.region, awsEndpoint(options, 'dynamodb'), options.text('bucket')]);
  }

  async exists(): Promise<boolean> {
    return (await this.#describe()) !== undefined;
  }

  async create(): Promise<void> {
    const tags = Object.entries(this.options.textMap('dynamodb_table_tags')).map(([Key, Value]) => ({ Key, Value }));
    const create = (dynamo: DynamoDB): Promise<unknown> =>
      dynamo.createTable({
        TableName: this.#table,
        BillingMode: 'PAY_PER_REQUEST',
        AttributeDefinitions: [{ AttributeName: 'LockID', AttributeType: 'S' }],
        KeySchema: [{ AttributeName: 'LockID', KeyType: 'HASH' }],
        SSESpecification: this.options.flag('enable_lock_table_ssencryption') ? encryption : undefined,
        Tags: tags.length > 0 ? tags : undefined,
      });
    await this.#call('create', (dynamo) => unless(create(dynamo), 'ResourceInUseException'));
    await this.#ready();
  }

  async update(logger: Logger): Promise<void> {
    const { SSEDescription } = await this.#ready();
    if (!this.options.flag('enable_lock_table_ssencryption') || /^(ENABL|UPDATING)/.test(SSEDescription?.Status ?? '')) return;
    await this.#call('encrypt', (dynamo) => dynamo.updateTable({ TableName: this.#table, SSESpecification: encryption }));
    logger.info(`Turned on encryption for ${this.name}.`);
  }

  async holds(lockId: string): Promise<boolean> {
    return (await this.#item(lockId)) !== undefined;
  }

  async digest(lockId: string): Promise<string | undefined> {
    return (await this.#item(`${lockId}-md5`))?.['Digest']?.S;
  }

  async setDigest(lockId: string, digest: string | undefined): Promise<void> {
    const [TableName, Key] = [this.#table, { LockID: { S: `${lockId}-md5` } }];
    await this.#call('write to', (dynamo) =>
      digest ? dynamo.putItem({ TableName, Item: { ...Key, Digest: { S: digest } } }) : dynamo.deleteItem({ TableName, Key }),
    );
  }

  async #item(id: string): Promise<GetItemCommandOutput['Item']> {
    return (
      await this.#call('read', (dynamo) => dynamo.getItem({ TableName: this.#table, Key: { LockID: { S: id } }, ConsistentRead: true }))
    ).Item;
  }

  async #ready(): Promise<TableDescription> {
    const deadline = Date.now() + readyWithinMs;
    for (let pause = 100; Date.now() < deadline; pause = Math.min(pause * 2, 3000)) {
      const table = await this.#describe();
      if (table?.TableStatus === 'ACTIVE' || table?.TableStatus === 'UPDATING') return table;
      await sleep(pause);
    }
    throw new TfoError(`Gave up waiting for ${this.name} to become active.`);
  }

  async #describe(): Promise<TableDescription | undefined> {
    return (await this.#call('look for', (dynamo) => unless(dynamo.describeTable({ TableName: this.#table }), 'ResourceNotFoundException')))
      ?.Table;
  }

  #call<Result>(verb: string, call: (dynamo: DynamoDB) => Promise<Result>): Promise<Result> {
    return callAws(`${verb} ${this.name}`, async () => call(await this.clients.dynamo()));
  }
}
