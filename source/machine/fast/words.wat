;; Part of run.wat: arrays, and the mappings and departures that are kept in Words.

;; The address of an array's element, of one word or of two.
(func $at (param $array i32) (param $index i32) (result i32)
  (i32.add (local.get $array) (i32.shl (local.get $index) (i32.const 2))))
(func $pairAt (param $array i32) (param $index i32) (result i32)
  (i32.add (local.get $array) (i32.shl (local.get $index) (i32.const 3))))

(func $add (param $address i32) (param $amount i32)
  (i32.store (local.get $address) (i32.add (i32.load (local.get $address)) (local.get $amount))))
(func $count (param $address i32) (call $add (local.get $address) (i32.const 1)))

(func $wordIn (param $words i32) (param $index i32) (result i32)
  (call $at (i32.load offset=WORDS.array (local.get $words)) (local.get $index)))

;; Words.get.
(func $get (param $words i32) (param $index i32) (result i32)
  (if (result i32) (i32.lt_u (local.get $index) (i32.load offset=WORDS.capacity (local.get $words)))
    (then (i32.load (call $wordIn (local.get $words) (local.get $index))))
    (else (i32.const 0))))

;; Words.open. Returns the address of word $from.
(func $open (param $words i32) (param $from i32) (param $count i32) (result i32)
  (if (i32.gt_u (i32.add (local.get $from) (local.get $count)) (i32.load offset=WORDS.readyEnd (local.get $words)))
    (then (call $plainOpen (i32.load offset=WORDS.id (local.get $words)) (local.get $from) (local.get $count))))
  (call $wordIn (local.get $words) (local.get $from)))

(func $mappingIn (param $mappings i32) (param $slot i32) (result i32)
  (call $wordIn (local.get $mappings) (i32.mul (local.get $slot) (i32.const MAPPING_WORDS))))
(func $openMapping (param $mappings i32) (param $slot i32) (result i32)
  (call $open (local.get $mappings) (i32.mul (local.get $slot) (i32.const MAPPING_WORDS)) (i32.const MAPPING_WORDS)))

;; Mappings.write, for a page of the running process.
(func $writeMapping (param $mappings i32) (param $slot i32) (param $page i64) (param $entry i32) (param $frame i32)
  (local $mapping i32)
  (local.set $mapping (call $openMapping (local.get $mappings) (local.get $slot)))
  (i32.store offset=MAPPING.space (local.get $mapping) (global.get $space))
  (i64.store offset=MAPPING.page (local.get $mapping) (local.get $page))
  (i32.store offset=MAPPING.entry (local.get $mapping) (local.get $entry))
  (i32.store offset=MAPPING.frame (local.get $mapping) (local.get $frame)))

;; Departures.placeOf, record and causeOf.
(func $placeOf (param $cell i32) (result i32) (i32.mul (local.get $cell) (i32.load (i32.const MACHINE.wordsPerCell))))

(func $depart (param $departures i32) (param $cell i32) (param $cause i32)
  (local $record i32)
  (local.set $record (call $open (local.get $departures) (call $placeOf (local.get $cell)) (i32.const 2)))
  (i32.store (local.get $record) (i32.wrap_i64 (call $position)))
  (i32.store offset=4 (local.get $record)
    (i32.or (i32.shl (i32.wrap_i64 (i64.shr_u (call $position) (i64.const 32))) (i32.const 2)) (local.get $cause))))

(func $causeIn (param $departures i32) (param $cell i32) (result i32)
  (i32.and (call $get (local.get $departures) (i32.add (call $placeOf (local.get $cell)) (i32.const 1))) (i32.const 3)))
