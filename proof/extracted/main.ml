(* Reads the output of "twocover show --format coq" on standard input, and runs the
   extracted checker on each theorem. Prints "accepted" or "rejected" for each. *)

open Checker

(* A token is a word, a number or one other character. It is "" at the end. *)
let scan () = match Scanf.scanf " %[-0-9A-Za-z_]" Fun.id with "" -> Scanf.scanf "%1s" Fun.id | word -> word

let ahead = ref (scan ())

let next () =
  let token = !ahead in
  ahead := scan ();
  token

let accept token = !ahead = token && next () = token

let expect = Stdlib.List.iter (fun token -> if not (accept token) then failwith ("expected " ^ token ^ " at " ^ !ahead))

let rec skip_to token = !ahead <> "" && (next () = token || skip_to token)

let rec small n = if n = 0 then Z0 else Z.add (small (n - 1)) (Zpos XH)

let integer () =
  let after prefix word =
    let n = String.length prefix in
    if String.starts_with ~prefix word then Some (String.sub word n (String.length word - n)) else None
  in
  let digits base word =
    let step sum c = Z.add (Z.mul (small base) sum) (small (String.index (String.sub "0123456789abcdef" 0 base) c)) in
    String.fold_left step Z0 word
  in
  let natural word = match after "0x" word with Some rest -> digits 16 rest | None -> digits 10 word in
  let word = next () in
  match after "-" word with Some rest -> Z.opp (natural rest) | None -> natural word

let positive () = match integer () with Zpos n -> n | _ -> failwith "expected a positive number"

let rational () =
  let qnum = integer () in
  { qnum; qden = (if accept "#" then positive () else XH) }

let between before item after () =
  expect before;
  let value = item () in
  expect after;
  value

let list item =
  let rec items () =
    let first = item () in
    first :: (if accept ";" then items () else [])
  in
  between [ "[" ] (fun () -> if !ahead = "]" then [] else items ()) [ "]" ]

let pair item () =
  let first = between [ "(" ] item [ "," ] () in
  (first, between [] item [ ")" ] ())

let form = list integer

let level () =
  expect [ "Chain"; "."; "Level" ];
  let odd_minor = form () in
  let mixed_minor = form () in
  let other_minor = form () in
  let even_minor = form () in
  let links = list (pair form) () in
  let u = between [ "(" ] form [ "," ] () in
  let v = between [] form [ "," ] () in
  let w = between [] form [ ")" ] () in
  { odd_minor; mixed_minor; other_minor; even_minor; links; bezout = ((u, v), w) }

let field name item = if skip_to name then between [ ":"; "=" ] item [] () else failwith ("expected " ^ name)

let hints () =
  let integral = field "integral" form in
  let denominator = field "denominator" positive in
  let model = field "model" form in
  let moves = field "moves" (list (pair integer)) in
  let ratio = field "ratio" (pair integer) in
  let places = field "places" form in
  let primes = field "primes" (list (pair integer)) in
  let elements = field "elements" (list (list level)) in
  { integral; denominator; model; moves; ratio; places; primes; elements }

let () =
  while skip_to "Theorem" do
    let _name = next () in
    let f = between [ ":"; "no_rational_point" ] (list rational) [ "%"; "Q" ] () in
    let h = between [] (list rational) [ "%"; "Q"; "." ] () in
    print_endline (if check f h (hints ()) then "accepted" else "rejected")
  done
