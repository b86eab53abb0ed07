// Arithmetic on numbers as they are written. In binary, 0.07 is not seven times 0.01.

/** A finite number as `digits` × 10 to the power of `exponent`, from the shortest text that names it. */
function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa = '', power = '0'] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

export function isMultipleOf(value: number, step: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return value % step === 0;
  if (!Number.isFinite(value) || !Number.isFinite(step)) return value === 0;
  const dividend = decimalOf(value);
  const divisor = decimalOf(step);
  const shift = dividend.exponent - divisor.exponent;
  const scale = 10n ** BigInt(Math.abs(shift));
  const remainder =
    shift >= 0 ? (dividend.digits * scale) % divisor.digits : dividend.digits % (divisor.digits * scale);
  return remainder === 0n;
}

/** The number nearest to a whole `count` of steps: `times(3, 0.1)` is 0.3. */
export function times(count: number, step: number): number {
  if (!Number.isFinite(count) || !Number.isFinite(step)) return count * step;
  const { digits, exponent } = decimalOf(step);
  return Number(`${BigInt(count) * digits}e${exponent}`);
}
