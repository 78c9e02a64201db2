;; Part of run.wat: the page tables, and a fault that takes another page's frame. The bits are those of Paging.

;; PhysicalMemory.cellOf.
(func $cellOf (param $address i32) (result i32)
  (i32.add
    (call $get (i32.load (i32.const MACHINE.lines))
      (i32.shr_u (i32.sub (local.get $address) (i32.load (i32.const MACHINE.memoryStart))) (i32.const LINE_SHIFT)))
    (i32.rem_u (i32.shr_u (local.get $address) (i32.const 2)) (i32.const LINE_WORDS))))

(func $read (param $cell i32) (result i32) (i32.load (call $wordIn (i32.load (i32.const MACHINE.words)) (local.get $cell))))
(func $isPresent (param $cell i32) (result i32) (i32.and (call $read (local.get $cell)) (i32.load (i32.const MACHINE.present))))
(func $hasHighHalves (result i32) (i32.eq (i32.load (i32.const MACHINE.entryBytes)) (i32.const 8)))

(func $entryOffset (param $level i32) (param $address i64) (result i32)
  (i32.mul (i32.load (i32.const MACHINE.entryBytes))
    (i32.and (i32.load offset=LEVEL.indexMask (local.get $level))
      (i32.wrap_i64 (i64.shr_u (local.get $address) (i64.load32_u offset=LEVEL.shift (local.get $level)))))))

;; Mmu.walk, up to the address of the last level's entry. It is 0 if a table is missing, or has yet to be marked.
(func $walk (param $process i32) (param $address i64) (result i32)
  (local $level i32) (local $table i32) (local $entry i32)
  (local.set $table (select (i32.load offset=PROCESS.upperRoot (local.get $process)) (i32.load offset=PROCESS.root (local.get $process))
    (i32.and (i32.load (i32.const MACHINE.hasTwoRoots)) (i64.lt_s (local.get $address) (i64.const 0)))))
  (if (i32.eqz (local.get $table)) (then (return (i32.const 0))))
  (local.set $level (i32.load (i32.const MACHINE.firstLevel)))
  (loop $down
    (local.set $entry (i32.add (local.get $table) (call $entryOffset (local.get $level) (local.get $address))))
    (if (i32.eq (local.get $level) (i32.load (i32.const MACHINE.lastLevel))) (then (return (local.get $entry))))
    (local.set $entry (call $read (call $cellOf (local.get $entry))))
    (local.set $table
      (i32.shl (i32.shr_u (local.get $entry) (i32.load (i32.const MACHINE.fieldLowBit))) (i32.load (i32.const MACHINE.unitBits))))
    (local.set $level (i32.add (local.get $level) (i32.const LEVEL.size)))
    (br_if $down
      (i32.eq (i32.and (local.get $entry) (i32.load (i32.const MACHINE.walked))) (i32.load (i32.const MACHINE.walked)))))
  (i32.const 0))

;; The same, but like a processor's own cache of upper levels it skips to a last table that this run has been to.
(func $shortWalk (param $process i32) (param $address i64) (result i32)
  (local $span i64) (local $known i32) (local $offset i32) (local $entry i32)
  (local.set $span (i64.shr_u (local.get $address) (i64.load32_u (i32.const MACHINE.tableSpanBits))))
  (local.set $known (i32.add (i32.const KNOWN_TABLES)
    (i32.mul (i32.rem_u (i32.wrap_i64 (local.get $span)) (i32.const MOST_KNOWN_TABLES)) (i32.const KNOWN_TABLE.size))))
  (local.set $offset (call $entryOffset (i32.load (i32.const MACHINE.lastLevel)) (local.get $address)))
  (if (i32.and (i64.eq (i64.load offset=KNOWN_TABLE.span (local.get $known)) (local.get $span))
      (i64.eq (i64.load offset=KNOWN_TABLE.run (local.get $known)) (global.get $runs)))
    (then (return (i32.add (i32.load offset=KNOWN_TABLE.address (local.get $known)) (local.get $offset)))))
  (if (local.tee $entry (call $walk (local.get $process) (local.get $address)))
    (then
      (i64.store offset=KNOWN_TABLE.span (local.get $known) (local.get $span))
      (i64.store offset=KNOWN_TABLE.run (local.get $known) (global.get $runs))
      (i32.store offset=KNOWN_TABLE.address (local.get $known) (i32.sub (local.get $entry) (local.get $offset)))))
  (local.get $entry))

;; Paging.frameIn.
(func $frameIn (param $cell i32) (result i32)
  (local $high i32)
  (if (call $hasHighHalves) (then (local.set $high (call $read (i32.add (local.get $cell) (i32.const 1))))))
  (i32.or (i32.shr_u (call $read (local.get $cell)) (i32.load (i32.const MACHINE.frameLowBit)))
    (i32.shl (i32.and (local.get $high) (i32.load (i32.const MACHINE.fieldHighMask)))
      (i32.sub (i32.const 32) (i32.load (i32.const MACHINE.frameLowBit))))))

;; The two halves of Mmu.use.
(func $markEntry (param $cell i32) (param $write i32)
  (local $entry i32) (local $marked i32)
  (local.set $entry (call $read (local.get $cell)))
  (local.set $marked (i32.and
    (i32.or (i32.or (local.get $entry) (i32.load (i32.const MACHINE.pageAccessed)))
      (i32.mul (i32.load (i32.const MACHINE.dirtySet)) (local.get $write)))
    (i32.xor (i32.mul (i32.load (i32.const MACHINE.dirtyClear)) (local.get $write)) (i32.const -1))))
  (if (i32.ne (local.get $marked) (local.get $entry))
    (then (i32.store (call $open (i32.load (i32.const MACHINE.words)) (local.get $cell) (i32.const 1)) (local.get $marked)))))

(func $useFrame (param $frame i32)
  (if (i32.load (i32.const MACHINE.framePolicy))
    (then (call $used (i32.load (i32.const MACHINE.framePolicy))
      (i32.sub (local.get $frame) (i32.load (i32.const MACHINE.firstFrame)))))))

;; PhysicalMemory.writeEntry, in a line that has its room.
(func $writeEntry (param $cell i32) (param $low i32) (param $high i32)
  (local $entry i32)
  (local.set $entry
    (call $open (i32.load (i32.const MACHINE.words)) (local.get $cell) (i32.add (call $hasHighHalves) (i32.const 1))))
  (i32.store (local.get $entry) (local.get $low))
  (if (call $hasHighHalves) (then (i32.store offset=4 (local.get $entry) (local.get $high)))))

(func $canReplace (param $cell i32) (result i32)
  (i32.and (i32.load (i32.const MACHINE.isMemoryFull)) (i32.ge_u (local.get $cell) (i32.const LINE_WORDS))))

;; Kernel.fault, where memory is full and the page's table is there. Returns the frame.
(func $replacePage (param $page i64) (param $entry i32) (param $cell i32) (result i32)
  (local $policy i32) (local $slot i32) (local $victim i32) (local $frame i32)
  (local.set $policy (i32.load (i32.const MACHINE.framePolicy)))
  (loop $choose
    (local.set $slot (call $victim (local.get $policy) (i32.const 0)))
    (local.set $victim (call $mappingIn (i32.load (i32.const MACHINE.frameMappings)) (local.get $slot)))
    (if (call $isPageMarked (local.get $victim)) (then (call $settle) (br $choose))))
  (call $pageOut (local.get $victim))
  (call $removed (local.get $policy) (local.get $slot))

  (local.set $frame (i32.add (i32.load (i32.const MACHINE.firstFrame)) (local.get $slot)))
  (call $writeMapping (i32.load (i32.const MACHINE.frameMappings))
    (local.get $slot) (local.get $page) (local.get $entry) (local.get $frame))
  (call $added (local.get $policy) (local.get $slot))
  (call $writeEntry (local.get $cell)
    (i32.or (i32.shl (local.get $frame) (i32.load (i32.const MACHINE.frameLowBit))) (i32.load (i32.const MACHINE.pageFlagsLow)))
    (i32.or (i32.shr_u (local.get $frame) (i32.sub (i32.const 32) (i32.load (i32.const MACHINE.frameLowBit))))
      (i32.load (i32.const MACHINE.pageFlagsHigh))))
  (call $note (i32.const FAULT))
  (local.get $frame))

;; Kernel.pageOut and Counter.pagedOut.
(func $pageOut (param $victim i32)
  (local $page i64) (local $space i32) (local $cell i32) (local $isDirty i32) (local $tlb i32)
  (local.set $page (i64.load offset=MAPPING.page (local.get $victim)))
  (local.set $space (i32.load offset=MAPPING.space (local.get $victim)))
  (local.set $cell (call $cellOf (i32.load offset=MAPPING.entry (local.get $victim))))
  (local.set $isDirty (i32.eq (i32.load (i32.const MACHINE.dirtySet)) (i32.and (call $read (local.get $cell))
    (i32.or (i32.load (i32.const MACHINE.dirtySet)) (i32.load (i32.const MACHINE.dirtyClear))))))
  (call $note (i32.or (i32.const PAGE_OUT) (i32.mul (local.get $isDirty) (i32.const WRITE_BACK))))
  (call $add (i32.const COUNTS.writeBacks) (local.get $isDirty))
  (call $depart (i32.load (i32.const MACHINE.leftMemory)) (local.get $cell) (i32.const PAGED_OUT))
  (call $writeEntry (local.get $cell) (i32.const 0) (i32.const 0))
  (local.set $tlb (i32.load (i32.const MACHINE.firstTlb)))
  (loop $nextTlb
    (call $invalidate (local.get $tlb) (local.get $page) (local.get $space))
    (local.set $tlb (i32.add (local.get $tlb) (i32.const TLB.size)))
    (br_if $nextTlb (i32.lt_u (local.get $tlb) (i32.load (i32.const MACHINE.tlbsEnd))))))
