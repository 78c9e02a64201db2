;; The fast path of the LRU pass. Nearly every lookup is of one of the 32 pages used last. This loop keeps those in
;; slots, and their depths in two vectors, where a move to the top takes no branch. It counts their hits, and lists
;; the other lookups.
;;
;; names ./recent-layout.ts
;; inline all but $run
(module
  (memory (export "memory") 1)

  ;; Slots are then taken in order, as the first is the deepest.
  (func (export "clear")
    (memory.fill (i32.const KEYS) (i32.const 0) (i32.const HINTS))
    (v128.store (i32.const DEPTHS) (v128.const i8x16 31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16))
    (v128.store offset=16 (i32.const DEPTHS) (v128.const i8x16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0)))

  ;; Takes so many accesses of the window. Returns the end of the list.
  (func $run (export "run") (param $count i32) (param $pageMask i32) (result i32)
    (local $at i32) (local $item i32) (local $key i64) (local $hint i32) (local $slot i32)
    (local $early v128) (local $late v128) (local $depth v128)

    (local.set $item (i32.const LIST))
    (local.set $early (v128.load (i32.const DEPTHS)))
    (local.set $late (v128.load offset=16 (i32.const DEPTHS)))
    (loop $next
      (local.set $key
        (i64.or (i64.and (i64.load offset=WINDOW (local.get $at)) (i64.extend_i32_s (local.get $pageMask))) (i64.const 1)))
      (local.set $hint (i32.wrap_i64
        (i64.shr_u (i64.mul (local.get $key) (i64.const 0x9e3779b97f4a7c15)) (i64.sub (i64.const 64) (i64.const HINT_BITS)))))
      (local.set $slot (i32.load8_u offset=HINTS (local.get $hint)))
      (if (i64.ne (call $keyIn (local.get $slot)) (local.get $key))
        (then
          (local.set $slot (call $search (local.get $key)))
          (if (i32.eq (local.get $slot) (i32.const SLOTS))
            (then
              (local.set $slot (call $deepest (local.get $early) (local.get $late)))
              (i64.store offset=KEYS (i32.shl (local.get $slot) (i32.const 3)) (local.get $key))
              (i64.store offset=ITEM.low (local.get $item) (i64.sub (local.get $key) (i64.const 1)))
              (i32.store offset=ITEM.slot (local.get $item) (local.get $slot))
              (local.set $item (i32.add (local.get $item) (i32.const ITEM.size)))
              ;; It is about to pass for a hit.
              (call $addHits (i32.sub (i32.const SLOTS) (i32.const 1)) (i32.const -1))))
          (i32.store8 offset=HINTS (local.get $hint) (local.get $slot))))

      ;; In every lane. A swizzle gives 0 for a lane that its vector does not have.
      (local.set $depth (v128.or
        (i8x16.swizzle (local.get $early) (i8x16.splat (local.get $slot)))
        (i8x16.swizzle (local.get $late) (i8x16.splat (i32.sub (local.get $slot) (i32.const 16))))))
      (call $addHits (i8x16.extract_lane_u 0 (local.get $depth)) (i32.const 1))
      (local.set $early (call $afterUse (local.get $early) (local.get $depth)))
      (local.set $late (call $afterUse (local.get $late) (local.get $depth)))

      (local.set $at (i32.add (local.get $at) (i32.const ACCESS.size)))
      (br_if $next (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))

    (v128.store (i32.const DEPTHS) (local.get $early))
    (v128.store offset=16 (i32.const DEPTHS) (local.get $late))
    (local.get $item))

  ;; The page at $depth goes to the top, and those above it go down by one. A comparison that holds gives -1.
  (func $afterUse (param $depths v128) (param $depth v128) (result v128)
    (v128.andnot (i8x16.sub (local.get $depths) (i8x16.gt_s (local.get $depth) (local.get $depths)))
      (i8x16.eq (local.get $depths) (local.get $depth))))

  (func $deepest (param $early v128) (param $late v128) (result i32)
    (local $last v128)
    (local.set $last (i8x16.splat (i32.sub (i32.const SLOTS) (i32.const 1))))
    (i32.ctz (i32.or (i8x16.bitmask (i8x16.eq (local.get $early) (local.get $last)))
      (i32.shl (i8x16.bitmask (i8x16.eq (local.get $late) (local.get $last))) (i32.const 16)))))

  ;; Returns SLOTS if none has the key.
  (func $search (param $key i64) (result i32)
    (local $slot i32)
    (local.set $slot (i32.const 0))
    (loop $next
      (if (i64.ne (call $keyIn (local.get $slot)) (local.get $key))
        (then (br_if $next (i32.ne (local.tee $slot (i32.add (local.get $slot) (i32.const 1))) (i32.const SLOTS))))))
    (local.get $slot))

  (func $keyIn (param $slot i32) (result i64) (i64.load offset=KEYS (i32.shl (local.get $slot) (i32.const 3))))

  (func $addHits (param $depth i32) (param $hits i32)
    (i32.store offset=HITS (i32.shl (local.get $depth) (i32.const 2))
      (i32.add (i32.load offset=HITS (i32.shl (local.get $depth) (i32.const 2))) (local.get $hits)))))
