;; Part of run.wat: a Tlb, with its TagIndex and its Ways. A link is a word that holds a slot plus one.

(func $heldIn (param $tlb i32) (param $slot i32) (result i32)
  (call $mappingIn (i32.load offset=TLB.mappings (local.get $tlb)) (local.get $slot)))
(func $follow (param $link i32) (result i32) (i32.sub (i32.load (local.get $link)) (i32.const 1)))

;; Puts a slot first in a chain. $nextLinks is the array of the slots' own links.
(func $push (param $link i32) (param $nextLinks i32) (param $slot i32)
  (i32.store (call $at (local.get $nextLinks) (local.get $slot)) (i32.load (local.get $link)))
  (i32.store (local.get $link) (i32.add (local.get $slot) (i32.const 1))))

;; Takes the slot that a link holds out of its chain.
(func $pop (param $link i32) (param $nextLinks i32)
  (i32.store (local.get $link) (i32.load (call $at (local.get $nextLinks) (call $follow (local.get $link))))))

;; TagIndex.bucketOf.
(func $bucketOf (param $tlb i32) (param $page i64) (param $space i32) (result i32)
  (i32.shr_u
    (i32.mul (i32.const TAG_MIXER) (i32.add
      (i32.add (i32.wrap_i64 (local.get $page)) (i32.wrap_i64 (i64.shr_u (local.get $page) (i64.const 32))))
      (i32.mul (local.get $space) (i32.const SPACE_MIXER))))
    (i32.load offset=TLB.bucketShift (local.get $tlb))))

;; TagIndex.find.
(func $find (param $tlb i32) (param $page i64) (param $space i32) (result i32)
  (local $slot i32) (local $mapping i32)
  (local.set $slot (call $follow
    (call $at (i32.load offset=TLB.firstIn (local.get $tlb)) (call $bucketOf (local.get $tlb) (local.get $page) (local.get $space)))))
  (block $done
    (loop $chain
      (br_if $done (i32.eq (local.get $slot) (i32.const NO_SLOT)))
      (local.set $mapping (call $heldIn (local.get $tlb) (local.get $slot)))
      (if (i64.eq (i64.load offset=MAPPING.page (local.get $mapping)) (local.get $page))
        (then (br_if $done (i32.eq (i32.load offset=MAPPING.space (local.get $mapping)) (local.get $space)))))
      (local.set $slot (call $follow (call $at (i32.load offset=TLB.next (local.get $tlb)) (local.get $slot))))
      (br $chain)))
  (local.get $slot))

;; Tlb.touch.
(func $touch (param $tlb i32) (param $slot i32)
  (f64.store (call $pairAt (i32.load offset=TLB.usedAt (local.get $tlb)) (local.get $slot)) (call $time))
  (call $used (i32.load offset=TLB.policy (local.get $tlb)) (local.get $slot)))

;; Tlb.fill, for a page of the running process. It counts the miss that calls for it.
(func $fill (param $tlb i32) (param $page i64) (param $entry i32) (param $frame i32)
  (local $set i32) (local $slot i32) (local $bucket i32)
  (call $count (i32.add (local.get $tlb) (i32.const TLB.misses)))
  (if (i32.eqz (i32.load offset=TLB.entries (local.get $tlb))) (then (return)))
  (if (i32.gt_u (i32.load offset=TLB.sets (local.get $tlb)) (i32.const 1))
    (then (local.set $set (i32.wrap_i64 (i64.rem_u (local.get $page) (i64.load32_u offset=TLB.sets (local.get $tlb)))))))
  (local.set $slot (call $takeWay (local.get $tlb) (local.get $set)))
  (if (i32.eq (local.get $slot) (i32.const NO_SLOT))
    (then
      (loop $choose
        (local.set $slot (call $victim (i32.load offset=TLB.policy (local.get $tlb)) (local.get $set)))
        (if (call $isFirstLevel (local.get $tlb))
          (then (if (call $isMarked (local.get $tlb) (local.get $slot)) (then (call $settle) (br $choose))))))
      (call $evict (local.get $tlb) (local.get $slot) (i32.const REPLACED))
      (call $count (i32.add (local.get $tlb) (i32.const TLB.evictions)))
      (if (call $isFirstLevel (local.get $tlb)) (then (call $note (i32.const EVICT))))))

  (call $writeMapping (i32.load offset=TLB.mappings (local.get $tlb))
    (local.get $slot) (local.get $page) (local.get $entry) (local.get $frame))
  (local.set $bucket (call $bucketOf (local.get $tlb) (local.get $page) (global.get $space)))
  (i32.store (call $at (i32.load offset=TLB.bucketAt (local.get $tlb)) (local.get $slot)) (local.get $bucket))
  (call $push (call $at (i32.load offset=TLB.firstIn (local.get $tlb)) (local.get $bucket))
    (i32.load offset=TLB.next (local.get $tlb)) (local.get $slot))
  (f64.store (call $pairAt (i32.load offset=TLB.filledAt (local.get $tlb)) (local.get $slot)) (call $time))
  (f64.store (call $pairAt (i32.load offset=TLB.usedAt (local.get $tlb)) (local.get $slot)) (call $time))
  (call $added (i32.load offset=TLB.policy (local.get $tlb)) (local.get $slot))
  (if (i32.and (call $hasMarks) (i32.ne (call $isFirstLevel (local.get $tlb)) (i32.const 0)))
    (then (call $markFilled (call $markOf (local.get $tlb) (local.get $slot))))))

;; Only the first level keeps departures.
(func $isFirstLevel (param $tlb i32) (result i32) (i32.load offset=TLB.departures (local.get $tlb)))

;; Ways.take.
(func $takeWay (param $tlb i32) (param $set i32) (result i32)
  (local $hole i32) (local $taken i32) (local $slot i32)
  (local.set $hole (call $at (i32.load offset=TLB.firstHole (local.get $tlb)) (local.get $set)))
  (local.set $slot (call $follow (local.get $hole)))
  (if (i32.ne (local.get $slot) (i32.const NO_SLOT))
    (then
      (call $pop (local.get $hole) (i32.load offset=TLB.nextHole (local.get $tlb)))
      (call $add (i32.add (local.get $tlb) (i32.const TLB.holes)) (i32.const -1))
      (return (local.get $slot))))
  (local.set $taken (call $at (i32.load offset=TLB.takenInSet (local.get $tlb)) (local.get $set)))
  (if (i32.eq (i32.load (local.get $taken)) (i32.load offset=TLB.ways (local.get $tlb))) (then (return (i32.const NO_SLOT))))
  (local.set $slot (i32.add (i32.mul (local.get $set) (i32.load offset=TLB.ways (local.get $tlb))) (i32.load (local.get $taken))))
  (call $count (local.get $taken))
  (i32.store (call $at (i32.load offset=TLB.takenSlots (local.get $tlb)) (i32.load offset=TLB.taken (local.get $tlb)))
    (local.get $slot))
  (call $count (i32.add (local.get $tlb) (i32.const TLB.taken)))
  (local.get $slot))

(func $setOfSlot (param $tlb i32) (param $slot i32) (result i32)
  (i32.div_u (local.get $slot) (i32.load offset=TLB.ways (local.get $tlb))))

;; Tlb.evict and Counter.evicted.
(func $evict (param $tlb i32) (param $slot i32) (param $cause i32)
  (local $link i32)
  (if (call $isFirstLevel (local.get $tlb))
    (then (call $depart (i32.load offset=TLB.departures (local.get $tlb))
      (call $cellOf (i32.load offset=MAPPING.entry (call $heldIn (local.get $tlb) (local.get $slot)))) (local.get $cause))))
  (local.set $link (call $at (i32.load offset=TLB.firstIn (local.get $tlb))
    (i32.load (call $at (i32.load offset=TLB.bucketAt (local.get $tlb)) (local.get $slot)))))
  (loop $chain
    (if (i32.ne (call $follow (local.get $link)) (local.get $slot))
      (then
        (local.set $link (call $at (i32.load offset=TLB.next (local.get $tlb)) (call $follow (local.get $link))))
        (br $chain))))
  (call $pop (local.get $link) (i32.load offset=TLB.next (local.get $tlb)))
  (call $removed (i32.load offset=TLB.policy (local.get $tlb)) (local.get $slot)))

;; Tlb.invalidate.
(func $invalidate (param $tlb i32) (param $page i64) (param $space i32)
  (local $slot i32)
  (local.set $slot (call $find (local.get $tlb) (local.get $page) (local.get $space)))
  (if (i32.eq (local.get $slot) (i32.const NO_SLOT)) (then (return)))
  (call $evict (local.get $tlb) (local.get $slot) (i32.const PAGED_OUT))
  (i32.store offset=MAPPING.entry (call $openMapping (i32.load offset=TLB.mappings (local.get $tlb)) (local.get $slot))
    (i32.const 0))
  (call $push (call $at (i32.load offset=TLB.firstHole (local.get $tlb)) (call $setOfSlot (local.get $tlb) (local.get $slot)))
    (i32.load offset=TLB.nextHole (local.get $tlb)) (local.get $slot))
  (call $count (i32.add (local.get $tlb) (i32.const TLB.holes))))

;; Tlb.flush, for every TLB, before the window's access $index.
(func $flush (export "flush") (param $index i32)
  (local $tlb i32) (local $earlier i32) (local $slot i32) (local $set i32)
  (global.set $index (local.get $index))
  (local.set $tlb (i32.load (i32.const MACHINE.firstTlb)))
  (loop $nextTlb
    (local.set $earlier (i32.const 0))
    (loop $nextSlot
      (if (i32.lt_u (local.get $earlier) (i32.load offset=TLB.taken (local.get $tlb)))
        (then
          (local.set $slot (i32.load (call $at (i32.load offset=TLB.takenSlots (local.get $tlb)) (local.get $earlier))))
          (if (i32.load offset=MAPPING.entry (call $heldIn (local.get $tlb) (local.get $slot)))
            (then (call $evict (local.get $tlb) (local.get $slot) (i32.const FLUSHED))))
          (local.set $set (call $setOfSlot (local.get $tlb) (local.get $slot)))
          (i32.store (call $at (i32.load offset=TLB.takenInSet (local.get $tlb)) (local.get $set)) (i32.const 0))
          (i32.store (call $at (i32.load offset=TLB.firstHole (local.get $tlb)) (local.get $set)) (i32.const 0))
          (local.set $earlier (i32.add (local.get $earlier) (i32.const 1)))
          (br $nextSlot))))
    (if (call $isFirstLevel (local.get $tlb))
      (then (call $add (i32.const COUNTS.flushed) (i32.sub (local.get $earlier) (i32.load offset=TLB.holes (local.get $tlb))))))
    (i32.store offset=TLB.taken (local.get $tlb) (i32.const 0))
    (i32.store offset=TLB.holes (local.get $tlb) (i32.const 0))
    (local.set $tlb (i32.add (local.get $tlb) (i32.const TLB.size)))
    (br_if $nextTlb (i32.lt_u (local.get $tlb) (i32.load (i32.const MACHINE.tlbsEnd))))))
