;; Writes the lines of hits from the parts that hit-lines.ts has stored.
;;
;; names ./layout.ts
;; inline all but $repeat
(module
  ;; Enough for RUN of the longest lines, from LINES on.
  (memory (export "memory") 7)
  (data (i32.const HEX_DIGITS) "0123456789abcdef")

  ;; It may write up to 31 bytes too many. Returns the end.
  (func $copy (param $to i32) (param $from i32) (param $length i32) (result i32)
    (local $end i32)
    (local.set $end (i32.add (local.get $to) (local.get $length)))
    (loop $next
      (v128.store (local.get $to) (v128.load (local.get $from)))
      (v128.store offset=16 (local.get $to) (v128.load offset=16 (local.get $from)))
      (local.set $from (i32.add (local.get $from) (i32.const 32)))
      (br_if $next (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 32))) (local.get $end))))
    (local.get $end))

  ;; Writes the digit that stands so many places before the end of a number.
  (func $digit (param $end i32) (param $place i32) (param $value i32)
    (i32.store8 (i32.sub (local.get $end) (local.get $place)) (i32.load8_u offset=HEX_DIGITS (local.get $value))))

  (func $correctPosition (param $end i32) (param $lastThree i32)
    (call $digit (local.get $end) (i32.const 1) (i32.rem_u (local.get $lastThree) (i32.const 10)))
    (call $digit (local.get $end) (i32.const 2) (i32.rem_u (i32.div_u (local.get $lastThree) (i32.const 10)) (i32.const 10)))
    (call $digit (local.get $end) (i32.const 3) (i32.div_u (local.get $lastThree) (i32.const 100))))

  ;; Writes the lines of the accesses from $index up to $end, or up to the first whose tail it lacks, and gives that index.
  (func $repeat (export "repeat") (param $index i32) (param $end i32) (param $lastThree i32) (result i32)
    (local $access i32) (local $low i32) (local $key i32) (local $tail i32) (local $out i32) (local $start i32) (local $place i32)
    (local.set $out (i32.const LINES))
    (block $stop
      (loop $next
        (br_if $stop (i32.ge_u (local.get $index) (local.get $end)))
        (local.set $access (i32.add (i32.const ACCESSES) (i32.mul (local.get $index) (i32.const ACCESS.size))))
        (local.set $low (i32.load offset=ACCESS.address (local.get $access)))
        (local.set $key (i32.or (i32.and (local.get $low) (i32.load (i32.const STATE.keyMask)))
          (i32.and (i32.load offset=ACCESS.info (local.get $access)) (i32.const 3))))
        (local.set $tail (i32.add (i32.const TAILS) (i32.mul (i32.const TAIL_BYTES)
          (i32.shr_u (i32.mul (local.get $key) (i32.const TAG_MIXER)) (i32.const SLOT_SHIFT)))))
        (br_if $stop (i32.ne (i32.load offset=TAIL.key (local.get $tail)) (local.get $key)))
        (br_if $stop (i32.ne (i32.load offset=TAIL.high (local.get $tail)) (i32.load offset=ACCESS.high (local.get $access))))
        (br_if $stop (i32.ne (i32.load offset=TAIL.era (local.get $tail)) (i32.load (i32.const STATE.era))))

        (local.set $start (call $copy (local.get $out) (i32.const HEAD) (i32.load (i32.const STATE.headLength))))
        (call $correctPosition (local.get $start) (local.get $lastThree))
        (local.set $out (call $copy (local.get $start)
          (i32.add (local.get $tail) (i32.const TAIL.size)) (i32.load offset=TAIL.length (local.get $tail))))
        (local.set $place (i32.const 0))
        (loop $nextDigit
          (local.set $place (i32.add (local.get $place) (i32.const 1)))
          (call $digit (i32.add (local.get $start) (i32.load offset=TAIL.virtualEnd (local.get $tail)))
            (local.get $place) (i32.and (local.get $low) (i32.const 15)))
          (call $digit (i32.add (local.get $start) (i32.load offset=TAIL.physicalEnd (local.get $tail)))
            (local.get $place) (i32.and (local.get $low) (i32.const 15)))
          (local.set $low (i32.shr_u (local.get $low) (i32.const 4)))
          (br_if $nextDigit (i32.lt_u (local.get $place) (i32.load (i32.const STATE.digits)))))

        (local.set $lastThree (i32.add (local.get $lastThree) (i32.const 1)))
        (local.set $index (i32.add (local.get $index) (i32.const 1)))
        (br $next)))
    (i32.store (i32.const STATE.linesEnd) (local.get $out))
    (local.get $index)))
