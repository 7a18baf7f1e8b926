/** Whether a variable or backend option is, by its name, a secret. A path to one, an id or an address is not. */
export function isSecretName(name: string): boolean {
  if (/^skip_|_(file|files|path|id|url|uri|endpoint|name|arn|suffix)$/i.test(name)) return false;
  return /secret|token|passw|passphrase|credential|conn_str|(access|account|api|age|customer|encryption|private)_?key|key_material|_(pem|certificate)$/i.test(
    name,
  );
}
