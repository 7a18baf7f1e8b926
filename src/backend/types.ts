export interface BootstrapPolicy {
  /** `--backend-bootstrap`: create and update without asking. */
  readonly bootstrap?: boolean | undefined;
  /** `--backend-require-bootstrap`: a missing bucket is an error. */
  readonly forbidCreate?: boolean | undefined;
  /** `--disable-bucket-update`: a bucket that exists is left as it is. */
  readonly forbidUpdate?: boolean | undefined;
}
