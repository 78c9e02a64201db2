;; The fast path for lines in valgrind's exact form. It decodes a line with a few 16-byte vector instructions,
;; and stops at the first line that is in any way unusual. The line reader then decides about that line, so
;; nothing is refused or reported here. scanner.ts lays out the memory above these tables.
(module
  (memory (export "memory") 17)

  ;; Bytes 0..1023: by a line's second character, the three characters it must start with, and its kind.
  (data (i32.const 0) "\ff\ff\ff\ff")  ;; so that three zero bytes match nothing
  (data (i32.const 128) "I  \00")
  (data (i32.const 304) " L \01")
  (data (i32.const 332) " S \02")
  (data (i32.const 308) " M \03")

  ;; Vector constants. They are read from memory, since V8 builds a v128.const anew on every turn of a loop.
  ;; The first four give two ranges, as a least byte and a span, for each byte after a line's third.
  (data (i32.const 1024)
    "00000000,1\n\00\00\00\00\00"  "\09\09\09\09\09\09\09\09\00\08\00\ff\ff\ff\ff\ff"
    "aaaaaaaa,1\n\00\00\00\00\00"  "\05\05\05\05\05\05\05\05\00\08\00\ff\ff\ff\ff\ff"
    "\06\04\02\00\80\80\80\80\80\80\80\80\80\80\80\80"  ;; the bytes of a short address, lowest first
    "\ff\fe\fd\fc\fb\fa\f9\f8\f7\f6\f5\f4\f3\f2\f1\f0"  ;; -1 to -16
    "\0a")

  ;; Decodes lines from $line on into accesses at $output, and returns where it stopped. It leaves the end of
  ;; the output at 2040 and the number of lines at 2044. The text must end in a zero byte.
  ;; At 2048 is the size of the address space's upper half, and at 2056 that of both halves, less one.
  ;; At 2080 is the start of the messages to pass over, such as "==71==", and at 2072 a bit for each of its bytes.
  (func (export "scan") (param $line i32) (param $output i32) (result i32)
    (local $start i32) (local $digits i32) (local $rest i32) (local $size i32) (local $second i32)
    (local $address i64) (local $text v128) (local $asDigit v128) (local $asLetter v128) (local $nibbles v128)
    (local $leastDigit v128) (local $digitSpan v128) (local $leastLetter v128) (local $letterSpan v128)
    (local $shortOrder v128) (local $ten v128)

    (i32.store (i32.const 2040) (local.get $output))
    (i32.store (i32.const 2044) (i32.const 0))
    (local.set $leastDigit (v128.load (i32.const 1024)))
    (local.set $digitSpan (v128.load (i32.const 1040)))
    (local.set $leastLetter (v128.load (i32.const 1056)))
    (local.set $letterSpan (v128.load (i32.const 1072)))
    (local.set $shortOrder (v128.load (i32.const 1088)))
    (local.set $ten (v128.load8_splat (i32.const 1120)))

    (block $stop
      (loop $next
        (local.set $start (i32.load (i32.shl (i32.load8_u offset=1 (local.get $line)) (i32.const 2))))
        (if (i32.shl (i32.xor (local.get $start) (i32.load (local.get $line))) (i32.const 8))
          (then
            ;; No record. One of valgrind's messages is passed over, unless a comma says that a record may end it.
            (br_if $stop (i32.and (i32.load (i32.const 2072))
              (i8x16.bitmask (i8x16.ne (v128.load (local.get $line)) (v128.load (i32.const 2080))))))
            (br_if $stop (i32.eqz (i32.load (i32.const 2072))))
            (local.set $rest (local.get $line))
            (loop $message
              (local.set $rest (i32.add (local.get $rest) (i32.const 1)))
              (local.set $second (i32.load8_u (local.get $rest)))
              (br_if $stop (i32.eq (local.get $second) (i32.const 0x2c)))
              (br_if $message (i32.gt_u (local.get $second) (i32.const 0x0d))))
            (br_if $stop (i32.ne (local.get $second) (i32.const 0x0a)))
            (i32.store (i32.const 2044) (i32.add (i32.load (i32.const 2044)) (i32.const 1)))
            (local.set $line (i32.add (local.get $rest) (i32.const 1)))
            (br $next)))
        (local.set $text (v128.load offset=3 (local.get $line)))

        ;; Five lines in six have eight digits of address and one of size, and are checked all at once.
        ;; A byte is in a range if, less the least byte and then the span, it saturates to zero.
        (local.set $asDigit (i8x16.sub (local.get $text) (local.get $leastDigit)))
        (local.set $asLetter (i8x16.sub (local.get $text) (local.get $leastLetter)))
        (block $longer
          (br_if $longer (v128.any_true (i8x16.min_u
            (i8x16.sub_sat_u (local.get $asDigit) (local.get $digitSpan))
            (i8x16.sub_sat_u (local.get $asLetter) (local.get $letterSpan)))))
          ;; The wrong reading of a character is always the larger. Then each pair of digits makes a byte.
          (local.set $nibbles (i8x16.min_u (local.get $asDigit) (i8x16.add (local.get $asLetter) (local.get $ten))))
          (v128.store64_lane 0 (local.get $output)
            (i8x16.swizzle
              (v128.or (i16x8.shl (local.get $nibbles) (i32.const 4)) (i16x8.shr_u (local.get $nibbles) (i32.const 8)))
              (local.get $shortOrder)))
          (i32.store offset=8 (local.get $output)
            (i32.or (i32.shr_u (local.get $start) (i32.const 24))
              (i32.shl (i32.and (i32.load8_u offset=12 (local.get $line)) (i32.const 15)) (i32.const 2))))
          (local.set $output (i32.add (local.get $output) (i32.const 12)))
          (local.set $line (i32.add (local.get $line) (i32.const 14)))
          (br $next))

        ;; Any other line: count its digits, of which there must be 8 to 16.
        (local.set $asDigit (i8x16.sub (local.get $text) (v128.load8_splat (i32.const 1024))))
        (local.set $asLetter (i8x16.sub (local.get $text) (v128.load8_splat (i32.const 1056))))
        (local.set $digits
          (i32.ctz (i32.xor (i32.const -1)
            (i8x16.bitmask (i8x16.eq (v128.const i64x2 0 0) (i8x16.min_u
              (i8x16.sub_sat_u (local.get $asDigit) (v128.load8_splat (i32.const 1040)))
              (i8x16.sub_sat_u (local.get $asLetter) (v128.load8_splat (i32.const 1072)))))))))
        (br_if $stop (i32.lt_u (local.get $digits) (i32.const 8)))

        ;; Put the last digit first, which clears the bytes beyond the first digit, and pack the pairs.
        (local.set $nibbles
          (i8x16.swizzle
            (i8x16.min_u (local.get $asDigit) (i8x16.add (local.get $asLetter) (local.get $ten)))
            (i8x16.add (v128.load (i32.const 1104)) (i8x16.splat (local.get $digits)))))
        (local.set $nibbles
          (i16x8.shr_u (i16x8.add (i16x8.shl (local.get $nibbles) (i32.const 8)) (i16x8.shl (local.get $nibbles) (i32.const 4)))
            (i32.const 8)))
        (local.set $address (i64x2.extract_lane 0 (i8x16.narrow_i16x8_u (local.get $nibbles) (local.get $nibbles))))
        (br_if $stop
          (i64.gt_u (i64.add (local.get $address) (i64.load (i32.const 2048))) (i64.load (i32.const 2056))))

        ;; A comma and a digit from 1 to 9; perhaps a second digit; perhaps a carriage return; a line feed.
        ;; A branch for the stack's ten digits lets the processor guess so, and start on the next line at once.
        (if (i32.eq (local.get $digits) (i32.const 10))
          (then (local.set $rest (i32.add (local.get $line) (i32.const 13))))
          (else (local.set $rest (i32.add (i32.add (local.get $line) (i32.const 3)) (local.get $digits)))))
        (br_if $stop (i32.ne (i32.load8_u (local.get $rest)) (i32.const 0x2c)))
        (local.set $size (i32.sub (i32.load8_u offset=1 (local.get $rest)) (i32.const 0x30)))
        (br_if $stop (i32.gt_u (i32.sub (local.get $size) (i32.const 1)) (i32.const 8)))
        (local.set $rest (i32.add (local.get $rest) (i32.const 2)))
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

    (i32.store (i32.const 2044) (i32.add (i32.load (i32.const 2044))
      (i32.div_u (i32.sub (local.get $output) (i32.load (i32.const 2040))) (i32.const 12))))
    (i32.store (i32.const 2040) (local.get $output))
    (local.get $line)))
