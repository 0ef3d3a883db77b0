const SECRETS = [
  /(?<=\b(?:Bearer|Basic) )[\w+/=.~-]+(?=['"`])/g,
  /(?<=:\/\/)[^/\s'"`]+(?=@)/g,
  /(?<=[?&][\w-]*(?:token|key|secret|password|signature)=)[^&\s'"`]+/gi,
  /(?<=(?:authorization|cookie|token|secret|password|(?:api|access|-)[_-]?key)['"]?\s*[:=]\s*['"`])[^'"`]+/gi,
];

/** Masks what looks like a credential, keeping the length so that a pointer still fits. */
export function hideSecrets(text: string): string {
  return SECRETS.reduce(
    (masked, secret) => masked.replace(secret, (found) => '*'.repeat(found.length)),
    text,
  );
}
