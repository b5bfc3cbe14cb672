(* What certificates and structure lemmas cite: a counterpart for each rule of the tableau kernel
   and of the proof language, and the method that applies them. *)

theory TLAPM_Rules
  imports TLAPM_Shapes TLAPM_Laws
begin

section \<open>Connectives\<close>

lemma by_contradiction: "(\<not> A \<Longrightarrow> FALSE) \<Longrightarrow> A"
  and by_refutation: "(A \<Longrightarrow> FALSE) \<Longrightarrow> \<not> A"
  and by_negated_goal: "(\<not> A \<Longrightarrow> A) \<Longrightarrow> A"
  and clash: "\<lbrakk>A; \<not> A\<rbrakk> \<Longrightarrow> FALSE"
  and not_not: "A \<Longrightarrow> \<not> \<not> A"
  and not_false: "\<not> FALSE"
  and not_and_first: "\<not> A \<Longrightarrow> \<not> (A \<and> B)"
  and not_and_rest: "\<not> B \<Longrightarrow> \<not> (A \<and> B)"
  and not_or: "\<lbrakk>\<not> A; \<not> B\<rbrakk> \<Longrightarrow> \<not> (A \<or> B)"
  and not_implies: "\<lbrakk>A; \<not> B\<rbrakk> \<Longrightarrow> \<not> (A \<Rightarrow> B)"
  and implies_vacuous: "\<not> A \<Longrightarrow> A \<Rightarrow> B"
  and implies_true: "B \<Longrightarrow> A \<Rightarrow> B"
  and not_equiv_first: "\<lbrakk>A; \<not> B\<rbrakk> \<Longrightarrow> \<not> (A \<Leftrightarrow> B)"
  and not_equiv_second: "\<lbrakk>\<not> A; B\<rbrakk> \<Longrightarrow> \<not> (A \<Leftrightarrow> B)"
  and equiv_both: "\<lbrakk>A; B\<rbrakk> \<Longrightarrow> A \<Leftrightarrow> B"
  and equiv_neither: "\<lbrakk>\<not> A; \<not> B\<rbrakk> \<Longrightarrow> A \<Leftrightarrow> B"
  and by_unfolding: "\<lbrakk>A; \<not> B; A \<Leftrightarrow> B\<rbrakk> \<Longrightarrow> FALSE"
  and by_folding: "\<lbrakk>\<not> A; B; A \<Leftrightarrow> B\<rbrakk> \<Longrightarrow> FALSE"
  by blast+

lemma if_then: "\<lbrakk>A; B\<rbrakk> \<Longrightarrow> IF A THEN B ELSE C"
  and if_else: "\<lbrakk>\<not> A; C\<rbrakk> \<Longrightarrow> IF A THEN B ELSE C"
  and not_if_then: "\<lbrakk>A; \<not> B\<rbrakk> \<Longrightarrow> \<not> (IF A THEN B ELSE C)"
  and not_if_else: "\<lbrakk>\<not> A; \<not> C\<rbrakk> \<Longrightarrow> \<not> (IF A THEN B ELSE C)"
  by auto

lemma if_value: "IF A THEN cond(A, B, C) = B ELSE cond(A, B, C) = C"
  by (rule cond_boolI) (erule condThen, erule condElse)

section \<open>Quantifiers\<close>

lemma not_all: "\<not> P(t) \<Longrightarrow> \<not> All(P)"
  and not_all_in: "\<lbrakk>u \<in> S; \<not> Q(u)\<rbrakk> \<Longrightarrow> \<not> bAll(S, Q)"
  and some: "P(t) \<Longrightarrow> Ex(P)"
  and some_in: "\<lbrakk>u \<in> S; Q(u)\<rbrakk> \<Longrightarrow> bEx(S, Q)"
  and some_within: "u \<in> S \<and> Q(u) \<Longrightarrow> bEx(S, Q)"
  and chosen: "\<lbrakk>Ex(Q); \<not> Q(Choice(Q))\<rbrakk> \<Longrightarrow> FALSE"
  and in_superset: "\<lbrakk>S \<subseteq> T; u \<in> S\<rbrakk> \<Longrightarrow> u \<in> T"
  by (blast dest: chooseI [of Q])+

definition "picks(P, w) \<equiv> Ex(P) \<Rightarrow> P(w)"

lemma pick: "(\<And>w. picks(P, w) \<Longrightarrow> thesis) \<Longrightarrow> thesis"
  unfolding picks_def by blast

lemma example: "\<lbrakk>picks(P, w); Ex(P); \<not> P(w)\<rbrakk> \<Longrightarrow> FALSE"
  and counterexample: "\<lbrakk>picks(\<lambda>x. \<not> P(x), w); \<not> All(P); P(w)\<rbrakk> \<Longrightarrow> FALSE"
  and example_in: "\<lbrakk>picks(\<lambda>x. x \<in> S \<and> Q(x), u); bEx(S, Q); \<not> Q(u)\<rbrakk> \<Longrightarrow> FALSE"
  and example_in_set: "\<lbrakk>picks(\<lambda>x. x \<in> S \<and> Q(x), u); bEx(S, Q); u \<notin> S\<rbrakk> \<Longrightarrow> FALSE"
  and counterexample_in: "\<lbrakk>picks(\<lambda>x. x \<in> S \<and> \<not> Q(x), u); \<not> bAll(S, Q); Q(u)\<rbrakk> \<Longrightarrow> FALSE"
  and counterexample_in_set:
    "\<lbrakk>picks(\<lambda>x. x \<in> S \<and> \<not> Q(x), u); \<not> bAll(S, Q); u \<notin> S\<rbrakk> \<Longrightarrow> FALSE"
  unfolding picks_def by blast+

section \<open>Equality\<close>

lemma link: "\<lbrakk>a = b; b = z\<rbrakk> \<Longrightarrow> a = z"
  and link_back: "\<lbrakk>b = a; b = z\<rbrakk> \<Longrightarrow> a = z"
  and replace: "\<lbrakk>a = b; P(b) = z\<rbrakk> \<Longrightarrow> P(a) = z"
  and replace_back: "\<lbrakk>b = a; P(b) = z\<rbrakk> \<Longrightarrow> P(a) = z"
  and from_equal: "\<lbrakk>a = b; b\<rbrakk> \<Longrightarrow> a"
  and to_equal: "\<lbrakk>a = b; a\<rbrakk> \<Longrightarrow> b"
  and transport: "\<lbrakk>a = b; a; \<not> b\<rbrakk> \<Longrightarrow> FALSE"
  and transport_back: "\<lbrakk>a = b; b; \<not> a\<rbrakk> \<Longrightarrow> FALSE"
  by blast+

lemma falsity: "\<lbrakk>isBool(A); \<not> A\<rbrakk> \<Longrightarrow> A = FALSE"
  by (auto simp: isBool_def boolify_def)

lemma boolean_forms:
  "isBool(TRUE)" "isBool(FALSE)" "isBool(\<not> A)" "isBool(A \<and> B)" "isBool(A \<or> B)" "isBool(A \<Rightarrow> B)"
  "isBool(A \<Leftrightarrow> B)" "isBool(A = B)" "isBool(A \<in> B)" "isBool(A \<subseteq> B)" "isBool(All(P))"
  "isBool(Ex(P))" "isBool(bAll(A, Q))" "isBool(bEx(A, Q))"
  by (simp_all add: subset_def)

lemma replace_1:
  fixes f :: "c \<Rightarrow> c"
  assumes "\<forall>x : f(x) = g(x)" and "P(g) = z" shows "P(f) = z"
proof -
  have "P(\<lambda>x. f(x)) = P(\<lambda>x. g(x))" using assms(1) by simp
  from this assms(2) show ?thesis by (rule link)
qed

lemma replace_2:
  fixes f :: "[c, c] \<Rightarrow> c"
  assumes "\<forall>x, y : f(x, y) = g(x, y)" and "P(g) = z" shows "P(f) = z"
proof -
  have "P(\<lambda>x y. f(x, y)) = P(\<lambda>x y. g(x, y))" using assms(1) by simp
  from this assms(2) show ?thesis by (rule link)
qed

lemma same_choice: "\<forall>x : P(x) \<Leftrightarrow> Q(x) \<Longrightarrow> Choice(P) = Choice(Q)"
  by (rule choose_det) blast

section \<open>Sets and functions\<close>

lemma unfold_subset: "A \<subseteq> B \<Leftrightarrow> (\<forall>y \<in> A : y \<in> B)"
  and unfold_empty: "x \<in> {} \<Leftrightarrow> FALSE"
  and unfold_singleton: "x \<in> {a} \<Leftrightarrow> x = a"
  and unfold_element: "x \<in> A \<Leftrightarrow> R \<Longrightarrow> x \<in> addElt(a, A) \<Leftrightarrow> x = a \<or> R"
  and unfold_power_set: "x \<in> SUBSET A \<Leftrightarrow> x \<subseteq> A"
  and unfold_map: "x \<in> setOfAll(A, e) \<Leftrightarrow> (\<exists>y \<in> A : x = e(y))"
  and unfold_maps: "(\<And>y. x \<in> e(y) \<Leftrightarrow> P(y)) \<Longrightarrow> x \<in> UNION setOfAll(A, e) \<Leftrightarrow> bEx(A, P)"
  and unfold_cup: "x \<in> A \<union> B \<Leftrightarrow> x \<in> A \<or> x \<in> B"
  and unfold_cap: "x \<in> A \<inter> B \<Leftrightarrow> x \<in> A \<and> x \<in> B"
  and unfold_difference: "x \<in> A \<setminus> B \<Leftrightarrow> x \<in> A \<and> x \<notin> B"
  and same_sets: "\<lbrakk>A \<subseteq> B; B \<subseteq> A\<rbrakk> \<Longrightarrow> A = B"
  by (blast intro: setEqual)+

lemmas unfold_functions = FuncSet [unfolded isAFcn_def]

lemma unfold_nat: "x \<in> Nat \<Leftrightarrow> x \<in> Int \<and> 0 \<le> x"
  by (auto simp: int_leq_def)

lemma unfold_range: "x \<in> a .. b \<Leftrightarrow> x \<in> Int \<and> a \<le> x \<and> x \<le> b"
  unfolding intvl_def by (rule subsetOf)

lemma unfold_sequences:
  "x \<in> Seq(S) \<Leftrightarrow> Len(x) \<in> Nat \<and> functional(x) \<and> DOMAIN x = 1 .. Len(x) \<and> (\<forall>i \<in> 1 .. Len(x) : x[i] \<in> S)"
proof -
  have "x \<in> Seq(S) \<Leftrightarrow> Len(x) \<in> Nat \<and> x \<in> [1 .. Len(x) \<rightarrow> S]"
  proof
    assume "x \<in> Seq(S)"
    then show "Len(x) \<in> Nat \<and> x \<in> [1 .. Len(x) \<rightarrow> S]" by auto
  qed (unfold Seq_def, blast)
  moreover have "\<And>A B C D. \<lbrakk>A \<Leftrightarrow> B \<and> C; C \<Leftrightarrow> D\<rbrakk> \<Longrightarrow> A \<Leftrightarrow> B \<and> D" by blast
  ultimately show ?thesis using unfold_functions by (elim meta_allE) assumption
qed

lemma is_function: "isAFcn(f) \<Longrightarrow> functional(f)"
  unfolding isAFcn_def .

lemma function_forms:
  "isAFcn(Fcn(S, e))" "isAFcn(except(f, k, v))" "isAFcn(k :> v)" "isAFcn(f @@ g)" "isAFcn(\<langle>\<rangle>)"
  "isAFcn(Append(f, v))"
  unfolding except_def oneArg_def extend_def emptySeq_def Append_def by (rule fcnIsAFcn)+

lemma same_functions:
  "\<lbrakk>functional(f); functional(g); DOMAIN g = DOMAIN f; \<forall>x \<in> DOMAIN f : f[x] = g[x]\<rbrakk> \<Longrightarrow> f = g"
  unfolding isAFcn_def [symmetric] by (rule fcnEqual) auto

lemma except_domain: "DOMAIN except(f, k, v) = DOMAIN f"
  and except_value:
    "x \<in> DOMAIN f \<Longrightarrow> IF x = k THEN except(f, k, v)[x] = v ELSE except(f, k, v)[x] = f[x]"
  by (auto simp: except_def)

section \<open>CASE\<close>

definition "some_arm(t, guards, vals, rest, Q) \<equiv>
  isASeq(guards) \<and> has_length(vals, Len(guards))
  \<and> (\<not> (\<forall>i \<in> DOMAIN guards : \<not> (guards[i] \<and> t = vals[i])) \<or> rest \<Rightarrow> Q)"
definition "no_arm(guards, rest, Q) \<equiv>
  isASeq(guards) \<and> ((\<forall>i \<in> DOMAIN guards : \<not> guards[i]) \<and> rest \<Rightarrow> Q)"

lemma some_arm_empty: "some_arm(t, \<langle>\<rangle>, \<langle>\<rangle>, Q, Q)"
  and no_arm_empty: "no_arm(\<langle>\<rangle>, Q, Q)"
  by (auto simp: some_arm_def no_arm_def has_length_def)

lemma some_arm_more:
  assumes "some_arm(t, guards, vals, (g \<and> t = v) \<or> rest, Q)"
  shows "some_arm(t, Append(guards, g), Append(vals, v), rest, Q)"
proof -
  have arms: "isASeq(guards)" "isASeq(vals)" "Len(guards) = Len(vals)"
    using assms unfolding some_arm_def has_length_def by (simp_all only:)
  then have "isASeq(Append(guards, g)) \<and> has_length(Append(vals, v), Len(Append(guards, g)))"
    by (simp add: has_length_def)
  with assms show ?thesis
    unfolding some_arm_def append_all [OF arms, where P = "\<lambda>i a b. \<not> (a \<and> t = b)"] by blast
qed

lemma no_arm_more:
  assumes "no_arm(guards, \<not> g \<and> rest, Q)" shows "no_arm(Append(guards, g), rest, Q)"
proof -
  have guards: "isASeq(guards)" using assms unfolding no_arm_def ..
  with assms show ?thesis
    unfolding no_arm_def append_all [OF guards guards refl, where P = "\<lambda>i a b. \<not> a"] by blast
qed

lemma no_arm_last: "no_arm(guards, \<not> g, Q) \<Longrightarrow> no_arm(Append(guards, g), TRUE, Q)"
  by (rule no_arm_more) (unfold no_arm_def, blast)

lemma in_arm: "(x \<in> CaseArm(g, v)) = (g \<and> x = v)"
  unfolding CaseArm_def by (cases g) simp_all

lemma case_value:
  assumes "some_arm(Case(guards, vals), guards, vals, N, Q)" and "no_arm(guards, TRUE, N)"
  shows Q
proof -
  let ?arms = "UNION {CaseArm(guards[i], vals[i]) : i \<in> DOMAIN guards}"
  have "\<And>x. x \<in> ?arms \<Longrightarrow> Case(guards, vals) \<in> ?arms"
    unfolding Case_def by (rule chooseI)
  moreover have "\<And>x. (x \<in> ?arms) = (\<exists>i \<in> DOMAIN guards : guards[i] \<and> x = vals[i])"
    by (auto simp: in_arm)
  ultimately show Q using assms unfolding some_arm_def no_arm_def by (simp only:) blast
qed

lemma case_other_value:
  fixes guards vals other defines "t \<equiv> CaseOther(guards, vals, other)"
  assumes "some_arm(t, guards, vals, N, Q)" and "no_arm(guards, t = other, N)"
  shows Q
proof -
  let ?none = "\<forall>i \<in> DOMAIN guards : \<not> guards[i]"
  let ?arms = "UNION {CaseArm(guards[i], vals[i]) : i \<in> DOMAIN guards} \<union> CaseArm(?none, other)"
  have "\<And>x. x \<in> ?arms \<Longrightarrow> t \<in> ?arms"
    unfolding t_def CaseOther_def by (rule chooseI)
  moreover have "\<And>x. (x \<in> ?arms)
      = ((\<exists>i \<in> DOMAIN guards : guards[i] \<and> x = vals[i]) \<or> (?none \<and> x = other))"
    by (auto simp: in_arm)
  ultimately show Q using assms(2,3) unfolding some_arm_def no_arm_def by (simp only:) blast
qed

lemma by_evaluation: "routine(A) \<Longrightarrow> A"
  and routine: "A \<Longrightarrow> routine(A)"
  unfolding routine_def .

section \<open>Zenon's rules for numerals, with the successor that Isabelle's numerals use\<close>

lemma zenon_in_nat_succ_0: "succ[x] \<notin> Nat \<Longrightarrow> x \<notin> Nat"
  by auto

section \<open>Applying rules\<close>

text \<open>Applies one rule after another to the first goal. A new goal is closed at once if it is an
  assumption up to double negation, or a side condition of one of the forms above.\<close>

method_setup steps = \<open>
  let
    val computing = simpset_of (clear_simpset @{context} addsimps @{thms computing});
    fun compute ctxt =
      SOLVED' (REPEAT_ALL_NEW (DETERM o match_tac ctxt @{thms classifying}))
      ORELSE' SOLVED' (simp_tac (put_simpset computing ctxt));
    fun close ctxt =
      (REPEAT_DETERM o match_tac ctxt @{thms not_not}) THEN'
      (assume_tac ctxt
        ORELSE' match_tac ctxt @{thms trueI not_false refl boolean_forms function_forms}
        ORELSE' (match_tac ctxt @{thms routine} THEN' SOLVED' (simp_tac ctxt))
        ORELSE' (match_tac ctxt @{thms computed} THEN' compute ctxt));
    fun step ctxt rule =
      COND Thm.no_prems all_tac
        (DETERM (HEADGOAL (resolve_tac ctxt [rule] THEN_ALL_NEW (TRY o SOLVED' (close ctxt)))));
  in Attrib.thms >> (fn rules => fn ctxt => SIMPLE_METHOD (EVERY (map (step ctxt) rules))) end
\<close>

text \<open>Closes each goal with the fact that states it, quantified in the order of its variables' names.
  Unification could take long to find that the variables stand for themselves.\<close>

method_setup exactly = \<open>
  let
    fun rank ((name, _), _) = (size name, name);
    fun close ctxt fact =
      let
        val variables = Term.add_vars (Thm.prop_of fact) []
          |> sort (prod_ord int_ord string_ord o apply2 rank);
        val closed = fold_rev (Thm.forall_intr o Thm.cterm_of ctxt o Var) variables fact;
      in HEADGOAL (compose_tac ctxt (false, closed, 0)) end;
  in Attrib.thms >> (fn facts => fn ctxt => SIMPLE_METHOD (EVERY (map (close ctxt) facts))) end
\<close>

end
