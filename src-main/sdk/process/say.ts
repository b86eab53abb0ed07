/** Prints a message for the developer. For a launched module, the message goes to the module's log. */
export function say(message: string): void {
  console.error(`storyscope: ${message}`);
}
