;; Copies a JavaScript string into a memory, as UTF-16LE. src/engine/string-window.ts says when this is used.
;;
;; The host's builtin can copy a string only into a garbage-collected array, which AssemblyScript cannot express. So this is a
;; module of its own, and a host that has neither feature can still run the core.
(module
  (type $units (array (mut i16)))
  (import "wasm:js-string" "intoCharCodeArray"
    (func $intoCharCodeArray (param externref (ref null $units) i32) (result i32)))
  (import "env" "memory" (memory 0))
  (import "env" "capacity" (global $capacity i32))
  (global $staging (ref $units) (array.new_default $units (global.get $capacity)))

  ;; It moves four units at a time, so up to three more than the string has. `capacity` must allow for those.
  (func (export "copyString") (param $text externref) (param $address i32)
    (local $units (ref $units)) (local $length i32) (local $index i32)
    (local.set $units (global.get $staging))
    (local.set $length (call $intoCharCodeArray (local.get $text) (local.get $units) (i32.const 0)))
    (loop $next
      (i32.store (local.get $address)
        (i32.or
          (array.get_u $units (local.get $units) (local.get $index))
          (i32.shl (array.get_u $units (local.get $units) (i32.add (local.get $index) (i32.const 1))) (i32.const 16))))
      (i32.store offset=4 (local.get $address)
        (i32.or
          (array.get_u $units (local.get $units) (i32.add (local.get $index) (i32.const 2)))
          (i32.shl (array.get_u $units (local.get $units) (i32.add (local.get $index) (i32.const 3))) (i32.const 16))))
      (local.set $address (i32.add (local.get $address) (i32.const 8)))
      (local.set $index (i32.add (local.get $index) (i32.const 4)))
      (br_if $next (i32.lt_u (local.get $index) (local.get $length))))))
