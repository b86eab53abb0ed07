/** Tells the developer something. For a launched module, this is its log. */
export function say(message: string): void {
  console.error(`storyscope: ${message}`);
}
