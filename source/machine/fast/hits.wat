;; Part of run.wat. Nearly every access of a real program hits the first level, on one of a few pages. Of many hits on
;; a page only the last one counts, and whether any was a write. So a run of hits only marks its pages' slots, and
;; each of those then gets one hit.
;;
;; Under LRU and FIFO the marks can even wait across misses: a queue's first slot is the right victim unless it is marked.

(global $touchedEnd (mut i32) (i32.const TOUCHED))
(func $hasMarks (result i32) (i32.ne (global.get $touchedEnd) (i32.const TOUCHED)))

(func $markOf (param $tlb i32) (param $slot i32) (result i32)
  (call $pairAt (i32.load offset=TLB.marks (local.get $tlb)) (local.get $slot)))
(func $isMarked (param $tlb i32) (param $slot i32) (result i32)
  (i32.load offset=MARK.last (call $markOf (local.get $tlb) (local.get $slot))))

;; Whether the first level has a marked slot for a mapping's page.
(func $isPageMarked (param $mapping i32) (result i32)
  (local $tlb i32) (local $slot i32)
  (local.set $tlb (i32.load (i32.const MACHINE.fetchFirst)))
  (loop $nextTlb
    (local.set $slot (call $find (local.get $tlb)
      (i64.load offset=MAPPING.page (local.get $mapping)) (i32.load offset=MAPPING.space (local.get $mapping))))
    (if (i32.ne (local.get $slot) (i32.const NO_SLOT))
      (then (if (call $isMarked (local.get $tlb) (local.get $slot)) (then (return (i32.const 1))))))
    (local.set $tlb (i32.add (local.get $tlb) (i32.const TLB.size)))
    (br_if $nextTlb (i32.le_u (local.get $tlb) (i32.load (i32.const MACHINE.dataFirst)))))
  (i32.const 0))

;; Marks the slots of the hits from $index on, and returns the index of the first miss.
(func $markHits (param $index i32) (param $end i32) (result i32)
  (local $kind i32) (local $key i64) (local $tlb i32) (local $slot i32) (local $mark i32) (local $touched i32)
  (local $data i32) (local $codeKey i64) (local $codeMark i32)

  (local.set $codeKey (i64.const -1))
  (local.set $touched (global.get $touchedEnd))
  (block $stop
    (loop $next
      (br_if $stop (i32.ge_u (local.get $index) (local.get $end)))
      ;; The page, and the kind in the bits below it.
      (local.set $kind (call $kindOf (call $accessAt (local.get $index))))
      (local.set $key (i64.or
        (i64.and (i64.load offset=ACCESS.address (call $accessAt (local.get $index))) (i64.load32_s (i32.const MACHINE.pageMask)))
        (i64.extend_i32_u (local.get $kind))))

      ;; Two accesses in three fetch from the page of the last instruction.
      (if (i64.eq (local.get $key) (local.get $codeKey))
        (then
          (local.set $index (i32.add (local.get $index) (i32.const 1)))
          (i32.store offset=MARK.last (local.get $codeMark) (local.get $index))
          (br $next)))

      (local.set $tlb (call $firstLevelFor (local.get $kind)))
      (local.set $slot (call $find (local.get $tlb) (call $pageOf (local.get $key)) (global.get $space)))
      (br_if $stop (i32.eq (local.get $slot) (i32.const NO_SLOT)))
      (local.set $mark (call $markOf (local.get $tlb) (local.get $slot)))
      (if (local.get $kind)
        (then
          (i32.store offset=MARK.kinds (local.get $mark) (i32.or (i32.load offset=MARK.kinds (local.get $mark)) (local.get $kind)))
          (local.set $data (i32.add (local.get $data) (i32.const 1))))
        (else (local.set $codeKey (local.get $key)) (local.set $codeMark (local.get $mark))))

      ;; The mark joins the list on its first touch. There is no branch, as it could not be predicted.
      (i32.store (local.get $touched) (local.get $mark))
      (local.set $touched (call $at (local.get $touched) (i32.eqz (i32.load offset=MARK.last (local.get $mark)))))
      (local.set $index (i32.add (local.get $index) (i32.const 1)))
      (i32.store offset=MARK.last (local.get $mark) (local.get $index))
      (br $next)))

  (global.set $touchedEnd (local.get $touched))
  (call $add (i32.const COUNTS.data) (local.get $data))
  (local.get $index))

;; The page that a miss brings in must come after those that are marked.
(func $markFilled (param $mark i32)
  (i32.store offset=MARK.last (local.get $mark) (i32.add (global.get $index) (i32.const 1)))
  (i32.store (global.get $touchedEnd) (local.get $mark))
  (global.set $touchedEnd (i32.add (global.get $touchedEnd) (i32.const 4))))

;; Gives each marked slot one hit, in the order of their last uses and at their times. There must be one.
(func $settle
  (local $touched i32) (local $mark i32) (local $index i32) (local $word i32) (local $bits i64)
  (local $earliest i32) (local $underWay i32)

  (local.set $underWay (global.get $index))
  (local.set $earliest (i32.const WINDOW_ACCESSES))
  (local.set $touched (i32.const TOUCHED))
  (loop $sort
    (local.set $mark (i32.load (local.get $touched)))
    (local.set $index (i32.sub (i32.load offset=MARK.last (local.get $mark)) (i32.const 1)))
    (local.set $earliest (select (local.get $index) (local.get $earliest) (i32.lt_u (local.get $index) (local.get $earliest))))
    (i32.store (call $at (i32.const MARK_USED_AT) (local.get $index)) (local.get $mark))
    (local.set $word (call $pairAt (i32.const LAST_USES) (i32.shr_u (local.get $index) (i32.const 6))))
    (i64.store (local.get $word)
      (i64.or (i64.load (local.get $word)) (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $index)))))
    (local.set $touched (i32.add (local.get $touched) (i32.const 4)))
    (br_if $sort (i32.lt_u (local.get $touched) (global.get $touchedEnd))))

  (local.set $word (i32.sub (i32.shr_u (local.get $earliest) (i32.const 6)) (i32.const 1)))
  (loop $next
    (if (i64.eqz (local.get $bits))
      (then
        (local.set $word (i32.add (local.get $word) (i32.const 1)))
        (local.set $bits (i64.load (call $pairAt (i32.const LAST_USES) (local.get $word))))
        (i64.store (call $pairAt (i32.const LAST_USES) (local.get $word)) (i64.const 0))
        (br $next)))
    (global.set $index (i32.add (i32.shl (local.get $word) (i32.const 6)) (i32.wrap_i64 (i64.ctz (local.get $bits)))))
    (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1))))
    (call $hit (i32.load (call $at (i32.const MARK_USED_AT) (global.get $index))))
    (local.set $touched (i32.sub (local.get $touched) (i32.const 4)))
    (br_if $next (i32.gt_u (local.get $touched) (i32.const TOUCHED))))
  (global.set $touchedEnd (i32.const TOUCHED))
  (global.set $index (local.get $underWay)))

;; Mmu.hit. It clears the mark. Those of a TLB for fetches alone lie before the others.
(func $hit (param $mark i32)
  (local $tlb i32) (local $slot i32) (local $write i32)
  (local.set $tlb (call $firstLevelFor
    (i32.ge_u (local.get $mark) (i32.load offset=TLB.marks (i32.load (i32.const MACHINE.dataFirst))))))
  (local.set $slot (i32.div_u (i32.sub (local.get $mark) (i32.load offset=TLB.marks (local.get $tlb))) (i32.const MARK.size)))
  (local.set $write (call $writeBit (i32.load offset=MARK.kinds (local.get $mark))))
  (i64.store (local.get $mark) (i64.const 0))
  (call $touch (local.get $tlb) (local.get $slot))
  (call $markEntry (call $cellOf (i32.load offset=MAPPING.entry (call $heldIn (local.get $tlb) (local.get $slot))))
    (local.get $write))
  (call $useFrame (i32.load offset=MAPPING.frame (call $heldIn (local.get $tlb) (local.get $slot)))))
