;; store/packing.ts, which describes the units, several times as fast.
;;
;; names ./packing-layout.ts
;; inline all but $pack $unpack
(module
  ;; Enough for a block of the longest accesses, from UNITS on.
  (memory (export "memory") 8)

  ;; Where the last address of an access's stream is.
  (func $lastOf (param $info i32) (param $isHigh i32) (result i32)
    (i32.add (i32.const LAST)
      (i32.shl (i32.ne (i32.and (local.get $info) (i32.const 3)) (i32.const 0)) (i32.add (local.get $isHigh) (i32.const 3)))))

  ;; Returns how many units it wrote.
  (func $pack (export "pack") (param $accesses i32) (result i32)
    (local $at i32) (local $unit i32) (local $owner i32) (local $info i32) (local $isHigh i32) (local $last i32)
    (local $distance i32) (local $isNear i32) (local $address i64)
    (memory.fill (i32.const LAST) (i32.const 0) (i32.const LAST_BYTES))
    (local.set $at (i32.const WORDS))
    (local.set $unit (i32.const UNITS))
    (loop $next
      (if (i32.ne (i32.load16_u offset=ACCESS.owner (local.get $at)) (local.get $owner))
        (then
          (local.set $owner (i32.load16_u offset=ACCESS.owner (local.get $at)))
          (i32.store16 (local.get $unit) (i32.const NEW_OWNER))
          (i32.store16 offset=2 (local.get $unit) (local.get $owner))
          (local.set $unit (i32.add (local.get $unit) (i32.const 4)))))
      (local.set $info (i32.load16_u offset=ACCESS.info (local.get $at)))
      (local.set $address (i64.load offset=ACCESS.address (local.get $at)))
      (local.set $isHigh (call $isHigh (local.get $address)))
      (local.set $last (call $lastOf (local.get $info) (local.get $isHigh)))
      (local.set $distance (i32.sub (i32.wrap_i64 (local.get $address)) (i32.load (local.get $last))))
      (local.set $isNear (i32.eqz (i32.or
        (i32.or (i32.shr_u (i32.add (local.get $distance) (i32.const 256)) (i32.const 9)) (i32.gt_u (local.get $info) (i32.const NEAR_INFO)))
        (i32.xor (i32.wrap_i64 (i64.shr_u (local.get $address) (i64.const 32))) (i32.load offset=4 (local.get $last))))))
      (i64.store (local.get $last) (local.get $address))

      ;; The six units of a far access are always written. The next access writes over those that are not needed.
      (i32.store16 (local.get $unit) (i32.mul (local.get $isNear)
        (i32.or (i32.or (i32.shl (local.get $distance) (i32.const 7)) (i32.shl (local.get $isHigh) (i32.const 6))) (local.get $info))))
      (i32.store16 offset=2 (local.get $unit) (local.get $info))
      (i64.store offset=4 (local.get $unit) (local.get $address))
      (local.set $unit (i32.add (local.get $unit) (i32.sub (i32.const 12) (i32.mul (local.get $isNear) (i32.const 10)))))
      (local.set $at (i32.add (local.get $at) (i32.const ACCESS.size)))
      (br_if $next (local.tee $accesses (i32.sub (local.get $accesses) (i32.const 1)))))
    (i32.shr_u (i32.sub (local.get $unit) (i32.const UNITS)) (i32.const 1)))

  (func $unpack (export "unpack") (param $accesses i32)
    (local $at i32) (local $unit i32) (local $owner i32) (local $first i32) (local $info i32) (local $last i32)
    (memory.fill (i32.const LAST) (i32.const 0) (i32.const LAST_BYTES))
    (local.set $at (i32.const WORDS))
    (local.set $unit (i32.const UNITS))
    (loop $next
      (if (i32.eq (i32.load16_u (local.get $unit)) (i32.const NEW_OWNER))
        (then
          (local.set $owner (i32.load16_u offset=2 (local.get $unit)))
          (local.set $unit (i32.add (local.get $unit) (i32.const 4)))))
      (if (local.tee $first (i32.load16_s (local.get $unit)))
        (then
          (local.set $info (i32.and (local.get $first) (i32.const NEAR_INFO)))
          (local.set $last (call $lastOf (local.get $info) (i32.and (i32.shr_u (local.get $first) (i32.const 6)) (i32.const 1))))
          (i32.store (local.get $last) (i32.add (i32.load (local.get $last)) (i32.shr_s (local.get $first) (i32.const 7))))
          (local.set $unit (i32.add (local.get $unit) (i32.const 2))))
        (else
          (local.set $info (i32.load16_u offset=2 (local.get $unit)))
          (local.set $last (call $lastOf (local.get $info) (call $isHigh (i64.load offset=4 (local.get $unit)))))
          (i64.store (local.get $last) (i64.load offset=4 (local.get $unit)))
          (local.set $unit (i32.add (local.get $unit) (i32.const 12)))))
      (i32.store offset=ACCESS.address (local.get $at) (i32.load (local.get $last)))
      (i32.store offset=ACCESS.high (local.get $at) (i32.load offset=4 (local.get $last)))
      (i32.store16 offset=ACCESS.info (local.get $at) (local.get $info))
      (i32.store16 offset=ACCESS.owner (local.get $at) (local.get $owner))
      (local.set $at (i32.add (local.get $at) (i32.const ACCESS.size)))
      (br_if $next (local.tee $accesses (i32.sub (local.get $accesses) (i32.const 1))))))

  (func $isHigh (param $address i64) (result i32) (i64.gt_u (local.get $address) (i64.const 0xffffffff))))
