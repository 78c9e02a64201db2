;; The fast path for any layout of fields. It stops at the first line that is in any way unusual.
;; The line reader then decides about that line, so nothing is refused or reported here.
;;
;; scan-plan.ts writes these tables:
;;   2048  the size of the address space's upper half; 2056: the sizes of both halves, less one
;;   2064  the bits of a page's offset; 2068: the largest size
;;   2080  a step of 8 bytes for each field, and one for the tail: what it is, the separators before it,
;;         flags (1 optional, 2 may have 0x, 4 no leading zero), its base, and its separators again unless it is optional
;;         What it is: 0 op, 1 ignored, 2 address, 3 page, 4 size, 5 PID, 6 number; or the tail's 7 nothing,
;;         8 text, 9 anything, 10 more records
;;   2560  by byte, its value as a digit, or 37 if it is in no word
;;   2816  by byte, its class: 1 blank, 2 comma, 4 colon, 8 semicolon, 16 line end or zero, 32 unusual
;;   3072  1,024 hashed slots of an op's key and its kind; 19456: as many of a PID and its bits of INFO
(module
  (memory (export "memory") 58)

  ;; Vector constants. They are read from memory, since V8 builds a v128.const anew on every turn of a loop.
  (data (i32.const 0)
    "0000000000000000" "aaaaaaaaaaaaaaaa" "                "
    "\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a\0a"
    "\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d\0d"
    "\76\76\76\76\76\76\76\76\76\76\76\76\76\76\76\76"  ;; 128 - 10
    "\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a\7a"  ;; 128 - 6
    ;; The 16 bytes at 128 - N put the last of N digits first, and clear what is beyond them.
    "\0f\0e\0d\0c\0b\0a\09\08\07\06\05\04\03\02\01\00" "\80\80\80\80\80\80\80\80\80\80\80\80\80\80\80\80")

  ;; Decodes lines from $line on into accesses at $output, and returns where it stopped. It leaves the end of
  ;; the output at 2040 and the number of lines at 2044. The text must end in a zero byte.
  (func (export "scan") (param $line i32) (param $output i32) (result i32)
    (local $at i32) (local $step i32) (local $info i32) (local $class i32) (local $wordLimit i32)
    (local $count i32) (local $role i32) (local $value i64)
    (local $text v128) (local $asDigit v128) (local $asLetter v128)

    (i32.store (i32.const 2044) (i32.const 0))
    (block $stop
      (loop $nextLine
        (i32.store (i32.const 2040) (local.get $output))
        (local.set $at (local.get $line))
        (local.set $step (i32.const 2080))
        (local.set $info (i32.const 5))  ;; a load of one byte
        (loop $blanks
          (if (i32.eq (i32.load8_u offset=2816 (i32.load8_u (local.get $at))) (i32.const 1))
            (then (local.set $at (i32.add (local.get $at) (i32.const 1))) (br $blanks))))

        (loop $nextField
          (block $fieldDone
            (block $number
              (block $ignored
                (block $op (br_table $op $ignored $number (i32.load8_u (local.get $step))))

                ;; An op: the wordKey of characters.ts, of ten characters at most.
                (local.set $wordLimit (i32.add (local.get $at) (i32.const 10)))
                (local.set $count (i32.load8_u offset=2560 (i32.load8_u (local.get $at))))
                (br_if $stop (i32.eq (local.get $count) (i32.const 37)))
                (local.set $value (i64.extend_i32_u (i32.add (local.get $count) (i32.const 1))))
                (loop $letters
                  (local.set $at (i32.add (local.get $at) (i32.const 1)))
                  (local.set $count (i32.load8_u offset=2560 (i32.load8_u (local.get $at))))
                  (if (i32.ne (local.get $count) (i32.const 37))
                    (then
                      (local.set $value (i64.add (i64.mul (local.get $value) (i64.const 38))
                        (i64.extend_i32_u (i32.add (local.get $count) (i32.const 1)))))
                      (br_if $letters (i32.lt_u (local.get $at) (local.get $wordLimit)))
                      (br $stop))))
                (local.set $count
                  (i32.and (i32.shr_u (i32.mul (i32.wrap_i64 (local.get $value)) (i32.const 0x9e3779b1)) (i32.const 18)) (i32.const 0x3ff0)))
                (br_if $stop (i64.ne (i64.load offset=3072 (local.get $count)) (local.get $value)))
                (local.set $info
                  (i32.or (i32.and (local.get $info) (i32.const -4)) (i32.load offset=3080 (local.get $count))))
                (br $fieldDone))

              ;; A field to ignore, up to the next byte that has a class.
              (loop $text
                (br_if $fieldDone (i32.load8_u offset=2816 (i32.load8_u (local.get $at))))
                (local.set $at (i32.add (local.get $at) (i32.const 1)))
                (br $text)))

            ;; A number of 1 to 16 digits. A letter after decimal digits is no separator, and so stops the scan.
            (if (i32.eq (i32.or (i32.load16_u (local.get $at)) (i32.const 0x2000)) (i32.const 0x7830))
              (then
                (br_if $stop (i32.eqz (i32.and (i32.load8_u offset=2 (local.get $step)) (i32.const 2))))
                (local.set $at (i32.add (local.get $at) (i32.const 2)))))
            (local.set $text (v128.load (local.get $at)))
            (local.set $asDigit (i8x16.sub (local.get $text) (v128.load (i32.const 0))))
            (if (i32.eq (i32.load8_u offset=3 (local.get $step)) (i32.const 16))
              (then
                ;; Adding with saturation sets the top bit of a byte that is out of range.
                (local.set $asLetter
                  (i8x16.sub (v128.or (local.get $text) (v128.load (i32.const 32))) (v128.load (i32.const 16))))
                (local.set $count
                  (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask (v128.and
                    (i8x16.add_sat_u (local.get $asDigit) (v128.load (i32.const 80)))
                    (i8x16.add_sat_u (local.get $asLetter) (v128.load (i32.const 96))))))))
                ;; The wrong reading of a character is always the larger.
                (local.set $asDigit
                  (i8x16.min_u (local.get $asDigit) (i8x16.add (local.get $asLetter) (v128.load (i32.const 48))))))
              (else
                (local.set $count
                  (i32.ctz (i32.or (i32.const 0x10000)
                    (i8x16.bitmask (i8x16.add_sat_u (local.get $asDigit) (v128.load (i32.const 80)))))))))
            (br_if $stop (i32.eqz (local.get $count)))
            (local.set $role (i32.load8_u (local.get $step)))
            (if (i32.eq (local.get $role) (i32.const 6))
              (then  ;; a number to pass over
                (local.set $at (i32.add (local.get $at) (local.get $count)))
                (br $fieldDone)))

            ;; Four bits for each digit.
            (local.set $text
              (i8x16.swizzle (local.get $asDigit) (v128.load (i32.sub (i32.const 128) (local.get $count)))))
            (local.set $text
              (i16x8.shr_u (i16x8.add (i16x8.shl (local.get $text) (i32.const 8)) (i16x8.shl (local.get $text) (i32.const 4)))
                (i32.const 8)))
            (local.set $value (i64x2.extract_lane 0 (i8x16.narrow_i16x8_u (local.get $text) (local.get $text))))
            (if (i32.eq (i32.load8_u offset=3 (local.get $step)) (i32.const 10))
              (then
                (if (i32.and (i32.load8_u offset=2 (local.get $step)) (i32.const 4))
                  (then (br_if $stop (i32.and
                    (i32.eq (i32.load8_u (local.get $at)) (i32.const 0x30))
                    (i32.gt_u (local.get $count) (i32.const 1))))))
                ;; In each pair of digits, then of pairs and so on, the upper counted 16 times and not 10.
                (local.set $value (i64.sub (local.get $value) (i64.mul (i64.const 6)
                  (i64.and (i64.shr_u (local.get $value) (i64.const 4)) (i64.const 0x0f0f0f0f0f0f0f0f)))))
                (local.set $value (i64.sub (local.get $value) (i64.mul (i64.const 156)
                  (i64.and (i64.shr_u (local.get $value) (i64.const 8)) (i64.const 0x00ff00ff00ff00ff)))))
                (local.set $value (i64.sub (local.get $value) (i64.mul (i64.const 55536)
                  (i64.and (i64.shr_u (local.get $value) (i64.const 16)) (i64.const 0x0000ffff0000ffff)))))
                (local.set $value (i64.sub (local.get $value) (i64.mul (i64.const 4194967296)
                  (i64.shr_u (local.get $value) (i64.const 32)))))))
            (local.set $at (i32.add (local.get $at) (local.get $count)))

            (if (i32.le_u (local.get $role) (i32.const 3))
              (then
                (if (i32.eq (local.get $role) (i32.const 3))
                  (then  ;; a page
                    (br_if $stop (i64.lt_u (i64.clz (local.get $value)) (i64.load32_u (i32.const 2064))))
                    (local.set $value (i64.shl (local.get $value) (i64.load32_u (i32.const 2064))))))
                (br_if $stop
                  (i64.gt_u (i64.add (local.get $value) (i64.load (i32.const 2048))) (i64.load (i32.const 2056))))
                (i64.store (local.get $output) (local.get $value))
                (br $fieldDone)))
            (if (i32.eq (local.get $role) (i32.const 4))
              (then  ;; a size
                (br_if $stop (i64.ge_u (i64.sub (local.get $value) (i64.const 1)) (i64.load32_u (i32.const 2068))))
                (local.set $info
                  (i32.add (local.get $info) (i32.shl (i32.sub (i32.wrap_i64 (local.get $value)) (i32.const 1)) (i32.const 2))))
                (br $fieldDone)))
            (if (i32.eq (local.get $role) (i32.const 5))
              (then  ;; a PID, which the line reader must have met
                (local.set $count
                  (i32.and (i32.shr_u (i32.mul (i32.wrap_i64 (local.get $value)) (i32.const 0x9e3779b1)) (i32.const 18)) (i32.const 0x3ff0)))
                (br_if $stop (i64.ne (i64.load offset=19456 (local.get $count)) (local.get $value)))
                (local.set $info (i32.or (local.get $info) (i32.load offset=19464 (local.get $count)))))))

          ;; After a field comes the line's end or a separator: blanks, with at most one mark among them.
          (local.set $step (i32.add (local.get $step) (i32.const 8)))
          (block $lineEnd
            (if (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x0a))
              (then
                (local.set $class (i32.load8_u offset=2816 (i32.load8_u (local.get $at))))
                (if (i32.and (local.get $class) (i32.load8_u offset=4 (local.get $step)))
                  (then (if (i32.eqz (i32.load8_u offset=2816 (i32.load8_u offset=1 (local.get $at))))
                    (then (local.set $at (i32.add (local.get $at) (i32.const 1))) (br $nextField)))))
                (br_if $lineEnd (i32.eq (local.get $class) (i32.const 16)))
                (br_if $stop (i32.eqz (i32.and (local.get $class) (i32.const 15))))
                (loop $separator
                  (local.set $at (i32.add (local.get $at) (i32.const 1)))
                  (local.set $count (i32.load8_u offset=2816 (i32.load8_u (local.get $at))))
                  (if (local.get $count)
                    (then
                      (br_if $separator (i32.eq (local.get $count) (i32.const 1)))
                      (br_if $lineEnd (i32.eq (local.get $count) (i32.const 16)))
                      (if (i32.and (i32.eq (local.get $class) (i32.const 1)) (i32.lt_u (local.get $count) (i32.const 16)))
                        (then (local.set $class (local.get $count)) (br $separator))))))

                ;; $count is now the class of the next field's first byte.
                (if (i32.lt_u (i32.load8_u (local.get $step)) (i32.const 7))
                  (then
                    (local.set $class (i32.and (local.get $class) (i32.load8_u offset=1 (local.get $step))))
                    (if (i32.eqz (i32.and (i32.load8_u offset=2 (local.get $step)) (i32.const 1)))
                      (then (br_if $nextField (local.get $class)) (br $stop)))
                    ;; An optional number is there if a digit is.
                    (br_if $stop (local.get $count))
                    (if (local.get $class)
                      (then (br_if $nextField (i32.lt_u
                        (i32.load8_u offset=2560 (i32.load8_u (local.get $at)))
                        (i32.load8_u offset=3 (local.get $step))))))
                    (local.set $step (i32.add (local.get $step) (i32.const 8)))))

                (block $anything
                  (block $moreRecords
                    (block $text
                      (br_table $stop $text $anything $moreRecords (i32.sub (i32.load8_u (local.get $step)) (i32.const 7))))
                    (br_if $stop (local.get $count))
                    (br_if $anything (i32.ge_u (i32.load8_u offset=2560 (i32.load8_u (local.get $at))) (i32.const 16)))
                    (br $stop))
                  (local.set $step (i32.const 2080))
                  (br_if $stop (i32.eqz (i32.and (local.get $class) (i32.load8_u offset=1 (local.get $step)))))
                  (i32.store offset=8 (local.get $output) (local.get $info))
                  (local.set $output (i32.add (local.get $output) (i32.const 12)))
                  (br $nextField))

                ;; Find the next byte up to CR, which is the line's end unless it is a tab or the like.
                (loop $rest
                  (local.set $text (v128.load (local.get $at)))
                  (local.set $count
                    (i8x16.bitmask (i8x16.eq (local.get $text) (i8x16.min_u (local.get $text) (v128.load (i32.const 64))))))
                  (if (i32.eqz (local.get $count))
                    (then (local.set $at (i32.add (local.get $at) (i32.const 16))) (br $rest)))
                  (local.set $at (i32.add (local.get $at) (i32.ctz (local.get $count))))
                  (br_if $lineEnd (i32.eq (i32.load8_u offset=2816 (i32.load8_u (local.get $at))) (i32.const 16)))
                  (local.set $at (i32.add (local.get $at) (i32.const 1)))
                  (br $rest)))))

          ;; Only the tail or an optional field may be missing, and the line must end in LF or CRLF.
          (if (i32.lt_u (i32.load8_u (local.get $step)) (i32.const 7))
            (then (br_if $stop (i32.eqz (i32.and (i32.load8_u offset=2 (local.get $step)) (i32.const 1))))))
          (if (i32.ne (i32.load8_u (local.get $at)) (i32.const 0x0a))
            (then
              (br_if $stop (i32.ne (i32.load16_u (local.get $at)) (i32.const 0x0a0d)))
              (local.set $at (i32.add (local.get $at) (i32.const 1))))))

        ;; The last of access.ts's three words.
        (i32.store offset=8 (local.get $output) (local.get $info))
        (local.set $output (i32.add (local.get $output) (i32.const 12)))
        (local.set $line (i32.add (local.get $at) (i32.const 1)))
        (i32.store (i32.const 2044) (i32.add (i32.load (i32.const 2044)) (i32.const 1)))
        (br $nextLine)))
    (local.get $line)))
