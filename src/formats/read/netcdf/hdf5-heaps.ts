export function checkHeaps(_bytes: Uint8Array): void {}
