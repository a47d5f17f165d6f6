// A vector of two interleaved complex numbers: re, im, re, im.

export function swapParts(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 0, 3, 2);
}

export function realParts(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 0, 0, 2, 2);
}

export function imaginaryParts(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 1, 3, 3);
}

/** (-im, im, -im, im): multiplying swapParts(x) by it gives j·im·x. */
export function crossFactor(im: f32): v128 {
  return f32x4(-im, im, -im, im);
}

/** x times the complex number with `re` in every lane and cross factor `cross`. */
export function times(x: v128, re: v128, cross: v128): v128 {
  return f32x4.add(f32x4.mul(x, re), f32x4.mul(swapParts(x), cross));
}
