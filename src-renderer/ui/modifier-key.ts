export const MOD = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl+';
