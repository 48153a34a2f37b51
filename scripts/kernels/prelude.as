// AssemblyScript: what the kernels take for granted in JavaScript. Each name here replaces ours of the same name.

import { COMPARATOR, SORT } from "util/sort";

/** Bytes of arrays since the last collection. */
@global let allocatedBytes: f64 = 0;

/** A typed array. Its address is that of its first element, and its size is in the collector's header. */
@global @final class Numbers<Stored, Read> {
  [key: number]: Read;

  constructor(length: i32) {
    const array = Numbers.unfilled<Stored, Read>(length);
    memory.fill(changetype<usize>(array), 0, length * sizeof<Stored>());
    return array;
  }

  static unfilled<Stored, Read>(length: i32): Numbers<Stored, Read> {
    allocatedBytes += f64(length) * sizeof<Stored>() + 64;
    return changetype<Numbers<Stored, Read>>(__new(length * sizeof<Stored>(), idof<Numbers<Stored, Read>>()));
  }

  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4) >> alignof<Stored>();
  }

  @inline address(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << alignof<Stored>());
  }

  @inline @operator("[]") read(index: i32): Read {
    if (CHECKS_BOUNDS && u32(index) >= u32(this.length)) unreachable();
    return <Read>load<Stored>(this.address(index));
  }

  @inline @operator("[]=") write(index: i32, value: Read): void {
    if (CHECKS_BOUNDS && u32(index) >= u32(this.length)) unreachable();
    store<Stored>(this.address(index), <Stored>value);
  }

  fill(value: Read, from: i32 = 0): Numbers<Stored, Read> {
    if (value == 0) memory.fill(this.address(from), 0, (this.length - from) * sizeof<Stored>());
    else for (let k = from, end = this.length; k < end; k++) this[k] = value;
    return this;
  }

  set(source: Numbers<Stored, Read>, at: i32 = 0): void {
    copyRange(source, 0, this, at, source.length);
  }

  slice(from: i32 = 0, to: i32 = i32.MAX_VALUE): Numbers<Stored, Read> {
    const copy = Numbers.unfilled<Stored, Read>(min(to, this.length) - from);
    copyRange(this, from, copy, 0, copy.length);
    return copy;
  }
}

@global function copyRange<Values>(source: Values, from: i32, target: Values, to: i32, count: i32): void {
  if (from + count > source.length || to + count > target.length) unreachable();
  memory.copy(target.address(to), source.address(from), source.address(count) - source.address(0));
}

@global function sortFirst<Stored, Read>(array: Numbers<Stored, Read>, count: i32): void {
  SORT<Stored>(array.address(0), count, COMPARATOR<Stored>());
}

@global function sortedIndices(keys: Numbers<f64, f64>): Numbers<i32, i32> {
  const packed = new Numbers<i64, i64>(keys.length);
  const order = new Numbers<i32, i32>(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const bits = reinterpret<i32>(f32(keys[k]));
    packed[k] = (i64(bits < 0 ? bits ^ 0x7fffffff : bits) << 32) | k;
  }
  sortFirst(packed, keys.length);
  for (let k = 0; k < keys.length; k++) order[k] = i32(packed[k]);
  return order;
}

@global function grown<Values>(array: Values, length: i32): Values {
  const larger = instantiate<Values>(max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

@global @inline function multiplyTile(
  left: Numbers<f64, f64>, leftAt: i32, right: Numbers<f64, f64>, rightAt: i32, depth: i32, tile: Numbers<f64, f64>,
): void {
  const stride = usize(depth) << 3;
  let a0 = f64x2.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
  for (let at = left.address(leftAt), end = at + stride, from = right.address(rightAt); at < end; at += 8, from += 32) {
    const low = v128.load(from), high = v128.load(from, 16);
    let factor = v128.load64_splat(at);
    a0 = f64x2.add(a0, f64x2.mul(factor, low)); a1 = f64x2.add(a1, f64x2.mul(factor, high));
    factor = v128.load64_splat(at + stride);
    b0 = f64x2.add(b0, f64x2.mul(factor, low)); b1 = f64x2.add(b1, f64x2.mul(factor, high));
    factor = v128.load64_splat(at + 2 * stride);
    c0 = f64x2.add(c0, f64x2.mul(factor, low)); c1 = f64x2.add(c1, f64x2.mul(factor, high));
    factor = v128.load64_splat(at + 3 * stride);
    d0 = f64x2.add(d0, f64x2.mul(factor, low)); d1 = f64x2.add(d1, f64x2.mul(factor, high));
  }
  const to = tile.address(0);
  v128.store(to, a0); v128.store(to, a1, 16); v128.store(to, b0, 32); v128.store(to, b1, 48);
  v128.store(to, c0, 64); v128.store(to, c1, 80); v128.store(to, d0, 96); v128.store(to, d1, 112);
}

/** The first value of a field that its constructor sets. */
@global @inline function blank<Field>(): Field {
  if (isReference<Field>()) return changetype<Field>(0);
  else return <Field>0;
}

@global @inline function square(value: f64): f64 { return value * value; }
@global @inline function Math_floor(value: f64): f64 { return floor(value); }
@global @inline function Math_ceil(value: f64): f64 { return ceil(value); }
@global @inline function Math_sqrt(value: f64): f64 { return sqrt(value); }
@global @inline function Math_round(value: f64): f64 { return NativeMath.round(value); }
@global @inline function Math_sign(value: f64): f64 { return NativeMath.sign(value); }
@global @inline function Math_clz32(value: i32): i32 { return clz(value); }
@global @inline function Math_imul(first: i32, second: i32): i32 { return first * second; }
@global @inline function Number_isFinite(value: f64): bool { return isFinite(value); }
@global @inline function Number_isNaN(value: f64): bool { return isNaN(value); }
@global @inline function Number_isInteger(value: f64): bool { return isFinite(value) && trunc(value) == value; }
@global @inline function Number_isSafeInteger(value: f64): bool { return abs(value) <= f64.MAX_SAFE_INTEGER && trunc(value) == value; }
@global @inline const Number_EPSILON = f64.EPSILON;

// JavaScript's own, since another library would differ in the last place and a seed would take another path.
@global @external("Math", "atan") declare function Math_atan(value: f64): f64;
@global @external("Math", "exp") declare function Math_exp(value: f64): f64;
@global @external("Math", "log") declare function Math_log(value: f64): f64;
@global @external("Math", "log2") declare function Math_log2(value: f64): f64;
@global @external("Math", "log10") declare function Math_log10(value: f64): f64;
@global @external("Math", "pow") declare function Math_pow(base: f64, exponent: f64): f64;

/** The twin of a kernel that has been released has the address 0. */
@global @inline function alive<Kernel>(kernel: Kernel): Kernel {
  if (changetype<usize>(kernel) == 0) unreachable();
  return kernel;
}

/** A value from JavaScript, where objects are addresses, as the type of `field`. */
@global @inline function cast<Given, Field>(value: Given, field: Field): Field {
  if (isReference<Field>()) return changetype<Field>(value);
  else return <Field>value;
}

/** Arrays hold no addresses, so the collector needs to know only their size in bytes. */
export function allocate(bytes: i32): usize {
  return changetype<usize>(Numbers.unfilled<u8, i32>(bytes));
}

export function bytesSinceCollection(): f64 {
  return allocatedBytes;
}

export function collect(): void {
  allocatedBytes = 0;
  __collect();
}

export function pin(address: usize): void {
  __pin(address);
}

export function unpin(address: usize): void {
  __unpin(address);
}
