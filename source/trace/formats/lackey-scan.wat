;; The fast path for lines in valgrind's exact form. It decodes the address of a line with a few 16-byte
;; vector instructions, and stops at the first line that is in any way unusual. lackey.ts then decides about
;; that line, so nothing is refused or reported here. lackey-scanner.ts lays out the memory.
(module
  (memory (export "memory") 4)

  ;; Bytes 0..1023: by a line's second character, the three characters it must start with, and its kind.
  (data (i32.const 0) "\ff\ff\ff\ff")  ;; so that three zero bytes match nothing
  (data (i32.const 128) "I  \00")
  (data (i32.const 304) " L \01")
  (data (i32.const 332) " S \02")
  (data (i32.const 308) " M \03")

  ;; Where the next access would have gone.
  (global $outputEnd (export "outputEnd") (mut i32) (i32.const 0))

  ;; Decodes lines from $line on into accesses at $output, and returns where it stopped.
  ;; The text must end in a zero byte. $unusedBits is 64 less the width of a valid address.
  (func (export "scan") (param $line i32) (param $output i32) (param $unusedBits i64) (result i32)
    (local $start i32) (local $digits i32) (local $tail i32) (local $rest i32) (local $size i32)
    (local $second i32) (local $address i64) (local $text v128) (local $isLetter v128) (local $nibbles v128)
    (local $countdown v128) (local $x06 v128) (local $x09 v128) (local $x0a v128) (local $x0f v128)
    (local $zero v128) (local $a v128) (local $lowBytes v128)

    ;; Constants are read from memory: V8 would build a v128.const anew on every turn of the loop.
    (local.set $countdown (v128.load (i32.const 1024)))
    (local.set $x06 (v128.load8_splat (i32.const 1040)))
    (local.set $x09 (v128.load8_splat (i32.const 1041)))
    (local.set $x0a (v128.load8_splat (i32.const 1042)))
    (local.set $x0f (v128.load8_splat (i32.const 1043)))
    (local.set $zero (v128.load8_splat (i32.const 1044)))
    (local.set $a (v128.load8_splat (i32.const 1045)))
    (local.set $lowBytes (v128.load16_splat (i32.const 1046)))

    (block $stop
      (loop $next
        ;; The kind.
        (local.set $start (i32.load (i32.shl (i32.load8_u offset=1 (local.get $line)) (i32.const 2))))
        (br_if $stop (i32.shl (i32.xor (local.get $start) (i32.load (local.get $line))) (i32.const 8)))

        ;; How many hexadecimal digits follow. x is in 0..n-1 when the saturating n - x is above zero.
        (local.set $text (v128.load offset=3 (local.get $line)))
        (local.set $isLetter
          (i8x16.sub_sat_u (local.get $x06) (i8x16.sub (local.get $text) (local.get $a))))
        (local.set $digits
          (i32.ctz (i32.or (i32.const 0x10000)
            (i8x16.bitmask (i8x16.eq (v128.const i64x2 0 0)
              (v128.or (local.get $isLetter)
                (i8x16.sub_sat_u (local.get $x0a) (i8x16.sub (local.get $text) (local.get $zero)))))))))

        ;; Most addresses have eight. A branch lets the processor guess so and start on the next line at once.
        (if (i32.eq (local.get $digits) (i32.const 8))
          (then (local.set $tail (i32.add (local.get $line) (i32.const 11))))
          (else
            (br_if $stop (i32.lt_u (local.get $digits) (i32.const 8)))
            (local.set $tail (i32.add (i32.add (local.get $line) (i32.const 3)) (local.get $digits)))))

        ;; Each digit's value is its low four bits, plus 9 for a letter. Put the last digit first, which
        ;; clears the lanes beyond the first digit, then pack pairs of digits into bytes.
        (local.set $nibbles
          (i8x16.swizzle
            (i8x16.add (v128.and (local.get $text) (local.get $x0f))
              (v128.and (local.get $x09) (i8x16.gt_s (local.get $isLetter) (v128.const i64x2 0 0))))
            (i8x16.add (local.get $countdown) (i8x16.splat (local.get $digits)))))
        (local.set $nibbles
          (v128.and (local.get $lowBytes)
            (v128.or (local.get $nibbles) (i16x8.shr_u (local.get $nibbles) (i32.const 4)))))
        (local.set $address
          (i64x2.extract_lane 0 (i8x16.narrow_i16x8_u (local.get $nibbles) (local.get $nibbles))))
        (br_if $stop (i64.ne (local.get $address)
          (i64.shr_s (i64.shl (local.get $address) (local.get $unusedBits)) (local.get $unusedBits))))

        ;; A comma and a size from 1 to 9 ...
        (br_if $stop (i32.ne (i32.load8_u (local.get $tail)) (i32.const 0x2c)))
        (local.set $size (i32.sub (i32.load8_u offset=1 (local.get $tail)) (i32.const 0x30)))
        (br_if $stop (i32.gt_u (i32.sub (local.get $size) (i32.const 1)) (i32.const 8)))
        (local.set $rest (i32.add (local.get $tail) (i32.const 2)))

        ;; ... then a line feed, perhaps after a second digit, perhaps after a carriage return.
        (if (i32.ne (i32.load8_u (local.get $rest)) (i32.const 0x0a))
          (then
            (local.set $second (i32.sub (i32.load8_u (local.get $rest)) (i32.const 0x30)))
            (if (i32.le_u (local.get $second) (i32.const 9))
              (then
                (local.set $size (i32.add (i32.mul (local.get $size) (i32.const 10)) (local.get $second)))
                (local.set $rest (i32.add (local.get $rest) (i32.const 1)))))
            (if (i32.eq (i32.load8_u (local.get $rest)) (i32.const 0x0d))
              (then (local.set $rest (i32.add (local.get $rest) (i32.const 1)))))
            (br_if $stop (i32.ne (i32.load8_u (local.get $rest)) (i32.const 0x0a)))))

        ;; The three words of access.ts.
        (i64.store (local.get $output) (local.get $address))
        (i32.store offset=8 (local.get $output)
          (i32.or (i32.shl (local.get $size) (i32.const 2)) (i32.shr_u (local.get $start) (i32.const 24))))
        (local.set $output (i32.add (local.get $output) (i32.const 12)))
        (local.set $line (i32.add (local.get $rest) (i32.const 1)))
        (br $next)))

    (global.set $outputEnd (local.get $output))
    (local.get $line))

  ;; The vector constants: -1 to -16; the bytes 6, 9, 10, 15, "0" and "a"; the 16-bit 0x00ff.
  (data (i32.const 1024) "\ff\fe\fd\fc\fb\fa\f9\f8\f7\f6\f5\f4\f3\f2\f1\f0" "\06\09\0a\0f0a" "\ff\00"))
