;; Part of run.wat: the four methods of a Policy. It keeps the queues of Fifo and Lru itself, and calls any other.

(func $is (param $policy i32) (param $kind i32) (result i32)
  (i32.eq (i32.load offset=POLICY.kind (local.get $policy)) (local.get $kind)))

(func $added (param $policy i32) (param $slot i32)
  (if (call $is (local.get $policy) (i32.const OTHER))
    (then (call $plainAdded (i32.load offset=POLICY.id (local.get $policy)) (local.get $slot) (call $time)))
    (else (call $append (local.get $policy) (local.get $slot)))))

(func $used (param $policy i32) (param $slot i32)
  (if (call $is (local.get $policy) (i32.const LRU))
    (then
      (call $unlink (local.get $policy) (local.get $slot))
      (call $append (local.get $policy) (local.get $slot)))
    (else (if (call $is (local.get $policy) (i32.const OTHER))
      (then (call $plainUsed (i32.load offset=POLICY.id (local.get $policy)) (local.get $slot) (call $time)))))))

(func $removed (param $policy i32) (param $slot i32)
  (if (call $is (local.get $policy) (i32.const OTHER))
    (then (call $plainRemoved (i32.load offset=POLICY.id (local.get $policy)) (local.get $slot)))
    (else (call $unlink (local.get $policy) (local.get $slot)))))

(func $victim (param $policy i32) (param $set i32) (result i32)
  (if (result i32) (call $is (local.get $policy) (i32.const OTHER))
    (then (call $plainVictim (i32.load offset=POLICY.id (local.get $policy)) (local.get $set) (call $time)))
    (else (i32.sub
      (i32.load offset=LINKS.newer (call $pairAt (i32.load offset=POLICY.links (local.get $policy)) (local.get $set)))
      (i32.load offset=POLICY.sets (local.get $policy))))))

;; Fifo.append.
(func $append (param $policy i32) (param $slot i32)
  (local $links i32) (local $node i32) (local $head i32) (local $newest i32)
  (local.set $links (i32.load offset=POLICY.links (local.get $policy)))
  (local.set $node (i32.add (i32.load offset=POLICY.sets (local.get $policy)) (local.get $slot)))
  (if (i32.gt_u (i32.load offset=POLICY.sets (local.get $policy)) (i32.const 1))
    (then (local.set $head (i32.div_u (local.get $slot) (i32.load offset=POLICY.ways (local.get $policy))))))
  (local.set $newest (i32.load offset=LINKS.older (call $pairAt (local.get $links) (local.get $head))))
  (call $join (local.get $links) (local.get $newest) (local.get $node))
  (call $join (local.get $links) (local.get $node) (local.get $head)))

;; Fifo.removed.
(func $unlink (param $policy i32) (param $slot i32)
  (local $links i32) (local $own i32)
  (local.set $links (i32.load offset=POLICY.links (local.get $policy)))
  (local.set $own (call $pairAt (local.get $links) (i32.add (i32.load offset=POLICY.sets (local.get $policy)) (local.get $slot))))
  (call $join (local.get $links) (i32.load offset=LINKS.older (local.get $own)) (i32.load offset=LINKS.newer (local.get $own))))

(func $join (param $links i32) (param $older i32) (param $newer i32)
  (i32.store offset=LINKS.newer (call $pairAt (local.get $links) (local.get $older)) (local.get $newer))
  (i32.store offset=LINKS.older (call $pairAt (local.get $links) (local.get $newer)) (local.get $older)))
