(* Checks one lemma after another for tlapm, which talks to it over the pipes "requests" and
   "replies" in the working folder.

   A request is a line "MILLISECONDS NAME STATEMENT_BYTES PROOF_BYTES VARIABLE...", then the two
   texts; or the line "forget", which drops the lemmas accepted so far and has no reply. The
   statement is ours. The proof is not trusted: it may prove that statement and do nothing else. *)

local

exception Ill_Formed of string;

val base = Thy_Info.get_theory "Draft.TLAPM_Rules";
fun fresh_state () =
  Toplevel.make_state (SOME (Theory.begin_theory ("Checked", Position.none) [base]));

val proof_commands =
  ["proof", "qed", "by", ".", "..", "next", "fix", "assume", "let", "note", "have", "show",
   "obtain", "hence", "thus", "then", "from", "using", "unfolding"];

(* Above all, not the methods that take ML. *)
val proof_methods =
  ["rule", "erule", "drule", "frule", "intro", "elim", "fact", "this", "assumption", "insert",
   "unfold", "fold", "subst", "hypsubst", "cases", "induct", "atomize", "atomize_elim", "standard",
   "simp", "simp_all", "auto", "force", "fastforce", "clarsimp", "clarify", "safe", "blast",
   "fast", "slow", "best", "iprover", "contradiction", "split", "rule_tac", "erule_tac",
   "drule_tac", "frule_tac", "steps", "exactly", "succeed", "fail", "-"];

val methods = Method.method_space (Context.Theory base);

fun check_token token =
  let
    val text = Token.content_of token;
    val method = Name_Space.intern methods text;
  in
    if Token.is_command token andalso not (member (op =) proof_commands text)
    then error ("a proof may not use the command " ^ text)
    else if Name_Space.declared methods method
      andalso not (member (op =) proof_methods (Long_Name.base_name method))
    then error ("a proof may not use the method " ^ text)
    else if Token.is_kind Token.Cartouche token orelse Token.is_comment token
      orelse String.isSubstring "\092<^" text orelse String.isSubstring "\092<comment>" text
    then error "a proof may not have cartouches or comments"
    else ()
  end;

fun commands text =
  Outer_Syntax.parse_text base (fn () => error "a proof may not begin a theory") Position.start text
  |> filter_out Toplevel.is_ignored;

val run = Toplevel.command_exception false;

fun continue_proof command state =
  if Toplevel.is_proof state then run command state else error "text follows the proof";

(* A name that Isabelle does not know parses as a variable, and would change the statement. *)
fun check_theorem variables theorem =
  let
    val prop = Thm.full_prop_of theorem;
    val found = map #1 (Term.add_var_names prop []) @ Term.add_free_names prop [];
  in
    if not (null (subtract (op =) variables found))
    then raise Ill_Formed ("unknown names: " ^ commas (subtract (op =) variables found))
    else if not (null (Thm.hyps_of theorem) andalso null (Thm.tpairs_of theorem))
    then error "the proof rests on hypotheses"
    else if not (null (Thm_Deps.all_oracles [theorem])) then error "the proof rests on an oracle"
    else ()
  end;

fun check name variables statement proof state =
  let
    val _ = List.app check_token (Token.explode (Thy_Header.get_keywords base) Position.none proof);
    val stated =
      (case Exn.result (fold run (commands statement)) state of
        Exn.Res stated => stated
      | Exn.Exn exn => raise Ill_Formed (Runtime.exn_message exn));
    val proved = fold continue_proof (commands proof) stated;
    val _ = if Toplevel.is_proof proved then error "the proof is not finished" else ();
    val _ = check_theorem variables (Global_Theory.get_thm (Toplevel.theory_of proved) name);
  in proved end;

val requests = TextIO.openIn "requests";
val replies = TextIO.openOut "replies";

fun reply text =
  let
    val start = String.substring (text, 0, Int.min (size text, 2000));
    val line = String.map (fn c => if Char.isPrint c then c else #" ") start;
  in TextIO.output (replies, line ^ "\n"); TextIO.flushOut replies end;

val plain = XML.content_of o YXML.parse_body;

val state = Unsynchronized.ref (fresh_state ());

fun answer milliseconds work =
  (case Exn.capture (Timeout.apply_physical (Time.fromMilliseconds milliseconds) work) (! state) of
    Exn.Res proved => (state := proved; reply "accepted")
  | Exn.Exn (Ill_Formed message) => reply ("ill-formed " ^ plain message)
  | Exn.Exn (Timeout.TIMEOUT _) => reply "timeout"
  | Exn.Exn exn =>
      if Exn.is_interrupt exn then reply "timeout"
      else reply ("rejected " ^ plain (Runtime.exn_message exn)));

(* The work has a thread of its own, so that this one notices at once when tlapm has gone.
   Isabelle starts ML in a separate process group, which no signal to the launcher reaches. *)
fun serve () =
  (case Option.map (String.tokens Char.isSpace) (TextIO.inputLine requests) of
    SOME ["forget"] => (state := fresh_state (); serve ())
  | SOME (milliseconds :: name :: statement_size :: proof_size :: variables) =>
      let
        val statement = TextIO.inputN (requests, Value.parse_nat statement_size);
        val proof = TextIO.inputN (requests, Value.parse_nat proof_size);
        fun work () = answer (Value.parse_nat milliseconds) (check name variables statement proof);
        val thread = Isabelle_Thread.interrupts (Isabelle_Thread.params "tlapm");
      in Isabelle_Thread.fork thread work; serve () end
  | _ => OS.Process.terminate OS.Process.success);

in

val _ = (reply "ready"; serve ()) : unit;

end;
