import { Floats, Row } from './row.js';
import { Words } from './words.js';

/** Holds all of a machine's state. Each part asks it for what it needs to remember, and keeps nothing else. */
export class Store {
  readonly arrays: Row[] = [];
  readonly records: object[] = [];

  /** For what has the size of a TLB, or is written on every access. */
  row(length: number): Row {
    return this.add(new Row(length));
  }

  floats(length: number): Floats {
    return this.add(new Floats(2 * length));
  }

  /** For what grows with the pages touched, and is seldom written. */
  words(): Words {
    return this.add(new Words());
  }

  /** For a little plain data. Read its fields afresh in each step: they may have been replaced. */
  record<Fields extends object>(initial: Fields): Fields {
    this.records.push(initial);
    return initial;
  }

  private add<Kind extends Row>(array: Kind): Kind {
    this.arrays.push(array);
    return array;
  }
}
