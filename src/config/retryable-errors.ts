const transient = ['timeout', 'connection reset by peer', 'context deadline exceeded'];

/** Patterns of TF errors that tend to pass when tried again: the value of `get_default_retryable_errors()`. */
export const defaultRetryableErrors: readonly string[] = [
  ...[
    'Failed to load state.*tcp.*timeout',
    'Failed to load backend.*TLS handshake timeout',
    'Creating metric alarm failed.*request to update this alarm is in progress',
    'Error installing provider.*TLS handshake timeout',
    'Error configuring the backend.*TLS handshake timeout',
    'Error installing provider.*tcp.*timeout',
    'Error installing provider.*tcp.*connection reset by peer',
  ].map(anywhere),
  'NoSuchBucket: The specified bucket does not exist',
  ...[
    'Error creating SSM parameter: TooManyUpdates:',
    'app.terraform.io.*: 429 Too Many Requests',
    'ssh_exchange_identification.*Connection closed by remote host',
    'Client\\.Timeout exceeded while awaiting headers',
    'Could not download module.*The requested URL returned error: 429',
    'net/http: TLS.*handshake timeout',
    'could not query provider registry.*context deadline exceeded',
    'provider.*TLS handshake timeout',
    'provider.*tcp.*timeout',
    'provider.*tcp.*connection reset by peer',
    'provider.*context deadline exceeded',
    'registry.*context deadline exceeded',
    ...transient.map((cause) => `Failed to resolve provider.*${cause}`),
    ...transient.map((cause) => `could not connect to registry.*${cause}`),
    'failed to request discovery document.*context deadline exceeded',
    ...transient.map((cause) => `Failed to query available provider packages.*${cause}`),
  ].map(anywhere),
];

function anywhere(pattern: string): string {
  return `(?s).*${pattern}.*`;
}
