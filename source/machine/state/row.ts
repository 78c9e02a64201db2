/** Where rows lie. */
export interface Home {
  /** Moves a row to an array of at least this length. */
  enlarge(row: Row, length: number): void;
}

const ON_ITS_OWN: Home = {
  enlarge(row, length) {
    const larger = new Int32Array(Math.max(length, 2 * row.array.length));
    larger.set(row.contents);
    row.moveTo(larger);
  },
};

/** An array of 32-bit integers that can grow. It is read and written directly, so it is as quick as any. */
export class Row {
  /** Those from `length` on are zero. It may be replaced whenever any row of the same store grows. */
  array: Int32Array;
  home = ON_ITS_OWN;

  constructor(public length: number) {
    this.array = new Int32Array(length);
  }

  get contents(): Int32Array {
    return this.array.subarray(0, this.length);
  }

  assign(contents: Int32Array): void {
    this.resize(contents.length);
    this.array.set(contents);
  }

  resize(length: number): void {
    if (length > this.array.length) this.home.enlarge(this, length);
    if (length < this.length) this.array.fill(0, length, this.length);
    this.length = length;
  }

  moveTo(array: Int32Array): void {
    this.array = array;
  }
}

/** A row that is read as doubles, two words each. */
export class Floats extends Row {
  numbers = new Float64Array(this.array.buffer);

  override moveTo(array: Int32Array): void {
    super.moveTo(array);
    this.numbers = new Float64Array(array.buffer, array.byteOffset, array.length / 2);
  }
}
