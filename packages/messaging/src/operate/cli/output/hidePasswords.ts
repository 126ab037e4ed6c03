/** From the colon after a user's name to the last @, since a password may hold a bare one. */
const IN_URL = /^((?:[^:@]*:\/+)?[^:@]*:).+@/s;
const IN_SETTINGS = /(password\s*=).+/is;

/** An argument in the wrong place is quoted by the error, and may be the database's URL. */
export function hidePasswords(message: string, argv: readonly string[]): string {
  const words = argv.flatMap((word) => [word, ...(/^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? [])]);
  return words.reduce((text, word) => {
    const masked = word.replace(IN_SETTINGS, "$1***").replace(IN_URL, "$1***@");
    return masked === word ? text : text.replaceAll(word, () => masked);
  }, message);
}
