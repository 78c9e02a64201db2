;; The machine's fast path: what its parts do for the common accesses, done on the parts' own arrays.
;; It stops before any access that needs more, such as a new table or a free frame, and leaves that to them.
;; To learn what is done and why, read them: each function here names the method that it must equal.
;;
;; names ./layout.ts
;; inline all but $run $markHits $settle $miss $fill $replacePage $flush
(module
  ;; Any of these may move the arrays, so no array's address is kept across them.
  (import "plain" "open" (func $plainOpen (param i32 i32 i32)))
  (import "plain" "added" (func $plainAdded (param i32 i32 f64)))
  (import "plain" "used" (func $plainUsed (param i32 i32 f64)))
  (import "plain" "removed" (func $plainRemoved (param i32 i32)))
  (import "plain" "victim" (func $plainVictim (param i32 i32 f64) (result i32)))
  (import "plain" "lookedUp" (func $plainLookedUp (param i32 i32 i32)))
  (memory (export "memory") 1)

  ;; Of the lookup under way: its access's index in the window, observer.ts's bits, and its process.
  (global $index (mut i32) (i32.const 0))
  (global $happened (mut i32) (i32.const 0))
  (global $space (mut i32) (i32.const 0))
  ;; Calls of $run. Between two, the process may have changed, or the machine gone back in time.
  (global $runs (mut i64) (i64.const 0))

  ;; include ./words.wat
  ;; include ./policy.wat
  ;; include ./tlb.wat
  ;; include ./paging.wat
  ;; include ./hits.wat

  (func $time (result f64) (f64.add (f64.load (i32.const CLOCK.firstTime)) (f64.convert_i32_s (global.get $index))))
  (func $position (result i64)
    (i64.add (i64.trunc_sat_f64_s (f64.load (i32.const CLOCK.firstPosition))) (i64.extend_i32_u (global.get $index))))
  (func $note (param $bits i32) (global.set $happened (i32.or (global.get $happened) (local.get $bits))))

  ;; Machine.execute, for the window's accesses from $index up to $end. Returns the index at which it stopped.
  (func $run (export "run") (param $process i32) (param $index i32) (param $end i32) (result i32)
    (local $from i32) (local $lead i32)
    (global.set $space (i32.load offset=PROCESS.space (local.get $process)))
    (global.set $runs (i64.add (global.get $runs) (i64.const 1)))
    (block $stop
      (loop $next
        (local.set $index (call $markHits (local.tee $from (local.get $index)) (local.get $end)))
        (br_if $stop (i32.eq (local.get $index) (local.get $end)))
        (br_if $stop (i32.eqz (i32.load (i32.const MACHINE.mayMiss))))
        ;; While marks wait, each miss adds one. So they wait only as long as the hits lead the misses.
        (local.set $lead (i32.add (local.get $lead) (i32.sub (local.get $index) (local.get $from))))
        (if (i32.and (i32.ne (local.get $lead) (i32.const 0)) (i32.load (i32.const MACHINE.marksMayWait)))
          (then (local.set $lead (i32.sub (local.get $lead) (i32.const 1))))
          (else (if (call $hasMarks) (then (call $settle)))))
        (global.set $index (local.get $index))
        (br_if $stop (i32.eqz (call $miss (local.get $process))))
        (call $add (i32.const COUNTS.data) (i32.ne (call $kindOf (call $accessAt (local.get $index))) (i32.const FETCH)))
        (local.set $index (i32.add (local.get $index) (i32.const 1)))
        (br_if $next (i32.ne (local.get $index) (local.get $end)))))
    (if (call $hasMarks) (then (call $settle)))
    (local.get $index))

  ;; Gives the processes turns, in order and round again. Each starts with a switch, which it counts.
  (func (export "runTurns") (param $processesEnd i32) (param $quantum i32) (param $index i32) (param $end i32) (result i32)
    (local $process i32) (local $turnEnd i32)
    (local.set $process (i32.const PROCESSES))
    (loop $next
      (if (i32.load (i32.const MACHINE.flushes)) (then (call $flush (local.get $index))))
      (call $count (i32.const COUNTS.switches))
      (local.set $turnEnd (i32.add (local.get $index) (local.get $quantum)))
      (local.set $index (call $run (local.get $process) (local.get $index) (local.get $turnEnd)))
      (local.set $process (i32.add (local.get $process) (i32.const PROCESS.size)))
      (if (i32.eq (local.get $process) (local.get $processesEnd)) (then (local.set $process (i32.const PROCESSES))))
      (br_if $next (i32.and (i32.eq (local.get $index) (local.get $turnEnd)) (i32.lt_u (local.get $index) (local.get $end)))))
    (local.get $index))

  ;; Mmu.translate and Counter.missed, for an access that the first level does not have.
  ;; Returns 0, with nothing changed, if it needs the kernel for more than a page-out.
  (func $miss (param $process i32) (result i32)
    (local $access i32) (local $kind i32) (local $page i64) (local $first i32) (local $second i32)
    (local $slot i32) (local $entry i32) (local $cell i32) (local $frame i32)

    (local.set $access (call $accessAt (global.get $index)))
    (local.set $kind (call $kindOf (local.get $access)))
    (local.set $page (call $pageOf (i64.load offset=ACCESS.address (local.get $access))))
    (local.set $first (call $firstLevelFor (local.get $kind)))
    (local.set $second
      (select (i32.load (i32.const MACHINE.dataSecond)) (i32.load (i32.const MACHINE.fetchSecond)) (local.get $kind)))
    (local.set $slot (if (result i32) (local.get $second)
      (then (call $find (local.get $second) (local.get $page) (global.get $space)))
      (else (i32.const NO_SLOT))))

    (global.set $happened (i32.const MISS))
    (if (i32.ne (local.get $slot) (i32.const NO_SLOT))
      (then
        (local.set $entry (i32.load offset=MAPPING.entry (call $heldIn (local.get $second) (local.get $slot))))
        (local.set $frame (i32.load offset=MAPPING.frame (call $heldIn (local.get $second) (local.get $slot))))
        (local.set $cell (call $cellOf (local.get $entry)))
        (call $touch (local.get $second) (local.get $slot)))
      (else
        (local.set $entry (call $shortWalk (local.get $process) (i64.load offset=ACCESS.address (local.get $access))))
        (if (i32.eqz (local.get $entry)) (then (return (i32.const 0))))
        (local.set $cell (call $cellOf (local.get $entry)))
        (if (call $isPresent (local.get $cell))
          (then (local.set $frame (call $frameIn (local.get $cell))))
          (else
            (if (i32.eqz (call $canReplace (local.get $cell))) (then (return (i32.const 0))))
            (local.set $frame (call $replacePage (local.get $page) (local.get $entry) (local.get $cell)))
            (call $count (i32.add (local.get $process) (i32.const PROCESS.faults)))))
        (call $note (i32.const WALK))
        (call $count (i32.const COUNTS.walks))))
    ;; With many pages, neither the entry nor the departure is in the processor's cache. Read so soon, they come together.
    (call $count (call $at (i32.const COUNTS.causes) (call $causeOfMiss (local.get $first) (local.get $cell))))
    (call $markEntry (local.get $cell) (call $writeBit (local.get $kind)))
    (if (local.get $second)
      (then (if (i32.and (global.get $happened) (i32.const WALK))
        (then (call $fill (local.get $second) (local.get $page) (local.get $entry) (local.get $frame))))))
    (call $fill (local.get $first) (local.get $page) (local.get $entry) (local.get $frame))
    ;; Only now, as the fill may have settled earlier hits.
    (call $useFrame (local.get $frame))

    (call $count (i32.add (local.get $process) (i32.const PROCESS.misses)))
    (if (i32.and (global.get $happened) (i32.load (i32.const MACHINE.wants)))
      (then (call $plainLookedUp (global.get $index) (global.get $happened) (local.get $frame))))
    (i32.const 1))

  ;; Counter.causeOfMiss.
  (func $causeOfMiss (param $tlb i32) (param $cell i32) (result i32)
    (if (i32.and (global.get $happened) (i32.const FAULT))
      (then (return (call $causeIn (i32.load (i32.const MACHINE.leftMemory)) (local.get $cell)))))
    (if (i32.eqz (i32.load offset=TLB.entries (local.get $tlb))) (then (return (i32.const REPLACED))))
    (call $causeIn (i32.load offset=TLB.departures (local.get $tlb)) (local.get $cell)))

  (func $accessAt (param $index i32) (result i32)
    (i32.add (i32.const WINDOW) (i32.mul (local.get $index) (i32.const ACCESS.size))))
  (func $kindOf (param $access i32) (result i32)
    (i32.and (i32.load offset=ACCESS.info (local.get $access)) (i32.const 3)))
  (func $writeBit (param $kind i32) (result i32) (i32.shr_u (local.get $kind) (i32.const 1)))
  (func $pageOf (param $address i64) (result i64)
    (i64.shr_u (local.get $address) (i64.load32_u (i32.const MACHINE.offsetBits))))
  (func $firstLevelFor (param $kind i32) (result i32)
    (select (i32.load (i32.const MACHINE.dataFirst)) (i32.load (i32.const MACHINE.fetchFirst)) (local.get $kind))))
