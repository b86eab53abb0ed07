/** The type of a bare string. It needs no schema. */
export const STRING_TYPE = 'com.google.fuchsia.string';
