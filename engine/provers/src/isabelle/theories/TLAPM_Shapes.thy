(* Tuples and records of any length.

   Each predicate here has one rule for the empty or one-element form and one that adds an element,
   so that a certificate can take a form apart by naming rules, with no search. *)

theory TLAPM_Shapes
  imports TLAPM_Numerals
begin

text \<open>Marks a side condition on strings, which is left to the simplifier.\<close>
definition "routine(P) \<equiv> P"

lemma equivalents: "\<lbrakk>A \<Leftrightarrow> B; C \<Leftrightarrow> B\<rbrakk> \<Longrightarrow> A \<Leftrightarrow> C"
  and regroup: "Q \<Leftrightarrow> A \<and> B \<and> C \<Longrightarrow> Q \<Leftrightarrow> (A \<and> B) \<and> C"
  by blast+

section \<open>Tuples\<close>

definition "has_length(t, n) \<equiv> isASeq(t) \<and> Len(t) = n"
definition "has_value(f, k, v) \<equiv> k \<in> DOMAIN f \<and> f[k] = v"
definition "has_element(t, k, v) \<equiv> isASeq(t) \<and> has_value(t, k, v)"
definition "counts(i, n, S) \<equiv> i \<in> Nat \<and> n \<in> Nat \<and> i \<le> succ[n] \<and> S = i .. n"

lemma length_empty: "has_length(\<langle>\<rangle>, 0)"
  and length_more: "has_length(t, n) \<Longrightarrow> has_length(Append(t, v), succ[n])"
  and length_value: "has_length(t, n) \<Longrightarrow> Len(t) = n"
  and length_domain: "has_length(t, n) \<Longrightarrow> DOMAIN t = 1 .. n"
  and length_differs:
    "\<lbrakk>s = t; has_length(s, m); has_length(t, n); computed(m \<noteq> n)\<rbrakk> \<Longrightarrow> FALSE"
  by (auto simp: has_length_def computed_def)

lemma append_domain: "isASeq(t) \<Longrightarrow> DOMAIN Append(t, v) = addElt(succ[Len(t)], DOMAIN t)"
  by auto

lemma append_old: "\<lbrakk>isASeq(t); k \<in> DOMAIN t\<rbrakk> \<Longrightarrow> Append(t, v)[k] = t[k]"
  by auto

lemma append_new: "isASeq(t) \<Longrightarrow> Append(t, v)[succ[Len(t)]] = v"
  by simp

lemma append_all:
  "\<lbrakk>isASeq(s); isASeq(t); Len(s) = Len(t)\<rbrakk> \<Longrightarrow>
   (\<forall>i \<in> DOMAIN Append(s, a) : P(i, Append(s, a)[i], Append(t, b)[i]))
     = ((\<forall>i \<in> DOMAIN s : P(i, s[i], t[i])) \<and> P(succ[Len(s)], a, b))"
proof -
  assume s: "isASeq(s)" and t: "isASeq(t)" and same: "Len(s) = Len(t)"
  have old: "\<And>i. i \<in> DOMAIN s \<Longrightarrow> Append(t, b)[i] = t[i]"
    using s t same by (intro append_old) simp_all
  have new: "Append(t, b)[succ[Len(s)]] = b"
    using t same by simp
  show ?thesis
    unfolding append_domain [OF s]
    by (rule boolEqual) (auto simp del: DomainSeqLen appendElt
      simp: append_old [OF s] append_new [OF s] old new)
qed

lemma element_last: "has_length(t, n) \<Longrightarrow> has_element(Append(t, v), succ[n], v)"
  and element_value: "has_element(t, k, v) \<Longrightarrow> has_value(t, k, v)"
  and value_equal: "has_value(f, k, v) \<Longrightarrow> f[k] = v"
  and values_agree: "\<lbrakk>f = g; has_value(f, k, a); has_value(g, k, b)\<rbrakk> \<Longrightarrow> a = b"
  by (auto simp: has_length_def has_element_def has_value_def)

lemma element_earlier: "has_element(t, k, v) \<Longrightarrow> has_element(Append(t, w), k, v)"
  unfolding has_element_def has_value_def
  by (auto simp del: DomainSeqLen appendElt simp: append_domain append_old)

lemma counts_none: "computed(n \<in> Nat) \<Longrightarrow> counts(succ[n], n, {})"
  by (auto simp: counts_def computed_def intvlIsEmpty)

lemma counts_more:
  "\<lbrakk>computed(i \<in> Nat); counts(succ[i], n, S)\<rbrakk> \<Longrightarrow> counts(i, n, addElt(i, S))"
proof -
  assume "computed(i \<in> Nat)" and "counts(succ[i], n, S)"
  then have i: "i \<in> Int" "0 \<le> i" and n: "n \<in> Int" "0 \<le> n" and "i \<le> n" and "S = i .. n \<setminus> {i}"
    by (auto simp: counts_def computed_def succIntvl simp del: int_succ_leq_iff int_leq_succ_iff)
  moreover have "addElt(i, i .. n \<setminus> {i}) = i .. n"
    using \<open>i \<le> n\<close> i by (intro setEqualI) auto
  ultimately show ?thesis by (simp add: counts_def)
qed

lemma tuple_domain: "\<lbrakk>has_length(t, n); counts(1, n, S)\<rbrakk> \<Longrightarrow> DOMAIN t = S"
  by (auto simp: has_length_def counts_def)

section \<open>Records\<close>

lemma field_only: "has_value(k :> v, k, v)"
  and field_earlier: "has_value(r, k, v) \<Longrightarrow> has_value(r @@ s, k, v)"
  and field_last: "k \<notin> DOMAIN r \<Longrightarrow> has_value(r @@ (k :> v), k, v)"
  and no_field_only: "routine(k \<noteq> m) \<Longrightarrow> k \<notin> DOMAIN (m :> v)"
  and no_field_more: "\<lbrakk>routine(k \<noteq> m); k \<notin> DOMAIN r\<rbrakk> \<Longrightarrow> k \<notin> DOMAIN (r @@ (m :> v))"
  and field_lacking: "\<lbrakk>r = s; has_value(r, k, v); k \<notin> DOMAIN s\<rbrakk> \<Longrightarrow> FALSE"
  and field_extra: "\<lbrakk>r = s; has_value(s, k, v); k \<notin> DOMAIN r\<rbrakk> \<Longrightarrow> FALSE"
  by (auto simp: has_value_def routine_def)

definition "fields_are(r, others, S) \<equiv> DOMAIN r \<union> others = S"

lemma fields_only: "fields_are(k :> v, T, addElt(k, T))"
  and fields_more: "fields_are(r, addElt(k, T), S) \<Longrightarrow> fields_are(r @@ (k :> v), T, S)"
  and record_domain: "fields_are(r, {}, S) \<Longrightarrow> DOMAIN r = S"
  unfolding fields_are_def by auto

section \<open>Sets of tuples and records\<close>

text \<open>In both, the formula Q says that the components of x are in their sets, and that rest holds.\<close>

definition "in_product(x, sets, n, tuple, rest, Q) \<equiv>
  has_length(sets, n) \<and> has_length(tuple, n) \<and> (\<forall>i \<in> DOMAIN tuple : tuple[i] = x[i])
  \<and> (Q \<Leftrightarrow> (\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]) \<and> rest)"

lemma product_empty: "in_product(x, \<langle>\<rangle>, 0, \<langle>\<rangle>, Q, Q)"
  by (auto simp: in_product_def has_length_def)

lemma product_more:
  assumes "in_product(x, sets, n, tuple, x[succ[n]] \<in> S \<and> rest, Q)"
  shows "in_product(x, Append(sets, S), succ[n], Append(tuple, x[succ[n]]), rest, Q)"
proof -
  have sets: "isASeq(sets)" "Len(sets) = n" and tuple: "isASeq(tuple)" "Len(tuple) = n"
    using assms unfolding in_product_def has_length_def by (simp_all only:)
  show ?thesis
    using assms unfolding in_product_def
      append_all [OF sets(1) sets(1) refl, where P = "\<lambda>i a b. x[i] \<in> a"]
      append_all [OF tuple(1) tuple(1) refl, where P = "\<lambda>i a b. a = x[i]"] sets(2) tuple(2)
    by (blast intro: length_more)
qed

lemma unfold_product:
  assumes "in_product(x, sets, n, tuple, x = tuple, Q)"
  shows "x \<in> Product(sets) \<Leftrightarrow> Q"
proof -
  have sets: "isASeq(sets)" and tuple: "isASeq(tuple)" "Len(tuple) = Len(sets)"
    and same: "\<forall>i \<in> DOMAIN tuple : tuple[i] = x[i]"
    and Q: "Q \<Leftrightarrow> (\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]) \<and> x = tuple"
    using assms unfolding in_product_def has_length_def by (elim conjE, (assumption | simp only:))+
  have "x \<in> Product(sets) \<Leftrightarrow> (\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]) \<and> x = tuple"
  proof
    assume "x \<in> Product(sets)"
    then have x: "isASeq(x)" "Len(x) = Len(sets)" "\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]"
      using sets by auto
    have "x = tuple"
    proof (rule seqEqualI [OF x(1) tuple(1)])
      show "Len(x) = Len(tuple)" by (simp only: x(2) tuple(2))
      show "\<forall>i \<in> 1 .. Len(tuple) : x[i] = tuple[i]"
        using same unfolding DomainSeqLen [OF tuple(1)] by (blast intro: sym)
    qed
    with x(3) show "(\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]) \<and> x = tuple" ..
  next
    assume "(\<forall>i \<in> DOMAIN sets : x[i] \<in> sets[i]) \<and> x = tuple"
    then show "x \<in> Product(sets)"
      using sets tuple by (intro inProductI) auto
  qed
  from this Q show ?thesis by (rule equivalents)
qed

definition "in_records(x, keys, sets, record, rest, Q) \<equiv>
  isASeq(keys) \<and> has_length(sets, Len(keys)) \<and> record = [k \<in> Range(keys) \<mapsto> x[k]]
  \<and> (Q \<Leftrightarrow> (\<forall>i \<in> DOMAIN keys : x[keys[i]] \<in> sets[i]) \<and> rest)"

lemma append_range: "isASeq(t) \<Longrightarrow> Range(Append(t, v)) = addElt(v, Range(t))"
proof -
  assume t: "isASeq(t)"
  have range: "\<And>f y. (y \<in> Range(f)) = (\<exists>i \<in> DOMAIN f : y = f[i])"
    by (auto simp: Image_def)
  have "\<And>y. (\<forall>i \<in> DOMAIN Append(t, v) : y \<noteq> Append(t, v)[i]) = ((\<forall>i \<in> DOMAIN t : y \<noteq> t[i]) \<and> y \<noteq> v)"
    by (rule append_all [OF t t refl])
  moreover have "\<And>S T f g y. (\<forall>i \<in> S : y \<noteq> f[i]) = ((\<forall>i \<in> T : y \<noteq> g[i]) \<and> y \<noteq> v)
      \<Longrightarrow> (\<exists>i \<in> S : y = f[i]) \<Leftrightarrow> y = v \<or> (\<exists>i \<in> T : y = g[i])"
    by (simp only: boolEqualIff bAllIsBool andIsBool) blast
  ultimately have "\<And>y. y \<in> Range(Append(t, v)) \<Leftrightarrow> y \<in> addElt(v, Range(t))"
    unfolding range addElt_iff by (elim meta_allE) (erule meta_mp, assumption)
  then show ?thesis by (intro extension [THEN iffD2] allI)
qed

lemma records_only: "in_records(x, \<langle>k\<rangle>, \<langle>S\<rangle>, k :> x[k], rest, x[k] \<in> S \<and> rest)"
  unfolding in_records_def has_length_def append_range [OF emptySeqIsASeq]
  by (auto simp: oneArg_def Image_def)

lemma records_more:
  assumes "in_records(x, keys, sets, record, x[k] \<in> S \<and> rest, Q)"
  shows "in_records(x, Append(keys, k), Append(sets, S), record @@ (k :> x[k]), rest, Q)"
proof -
  have keys: "isASeq(keys)" and sets: "isASeq(sets)" "Len(keys) = Len(sets)"
    and record: "record = [k \<in> Range(keys) \<mapsto> x[k]]"
    using assms unfolding in_records_def has_length_def by (simp_all only:)
  have "\<And>R. [k \<in> R \<mapsto> x[k]] @@ (k :> x[k]) = [k \<in> addElt(k, R) \<mapsto> x[k]]"
    by (rule fcnEqual) auto
  then have "record @@ (k :> x[k]) = [k \<in> Range(Append(keys, k)) \<mapsto> x[k]]"
    unfolding record append_range [OF keys] .
  moreover have "isASeq(Append(keys, k)) \<and> has_length(Append(sets, S), Len(Append(keys, k)))"
    using keys sets by (simp add: has_length_def)
  ultimately show ?thesis
    using assms unfolding in_records_def append_all [OF keys sets, where P = "\<lambda>i a b. x[a] \<in> b"]
    by (elim conjE, intro conjI) (assumption | erule regroup)+
qed

lemma unfold_records:
  assumes "in_records(x, keys, sets, record, x = record, Q)"
  shows "x \<in> EnumFuncSet(keys, sets) \<Leftrightarrow> Q"
proof -
  let ?components = "\<forall>i \<in> DOMAIN keys : x[keys[i]] \<in> sets[i]"
  have same: "DOMAIN sets = DOMAIN keys"
    using assms unfolding in_records_def has_length_def by (elim conjE) simp
  note parts = assms [unfolded in_records_def, THEN conjD2, THEN conjD2]
  note record = conjD1 [OF parts] and Q = conjD2 [OF parts]
  have "(isAFcn(x) \<and> DOMAIN x = Range(keys)) \<Leftrightarrow> x = record"
  proof
    assume "isAFcn(x) \<and> DOMAIN x = Range(keys)"
    then have function: "x = [k \<in> DOMAIN x \<mapsto> x[k]]" and domain: "DOMAIN x = Range(keys)"
      unfolding isAFcn_def by (rule conjD1, rule conjD2)
    show "x = record" unfolding record domain [symmetric] by (fact function)
  next
    assume "x = record"
    moreover have "isAFcn(record) \<and> DOMAIN record = Range(keys)" unfolding record by simp
    ultimately show "isAFcn(x) \<and> DOMAIN x = Range(keys)" by (simp only:)
  qed
  moreover have "?components \<Rightarrow> (\<forall>k \<in> Range(keys) : x[k] \<in> UNION Range(sets))"
    unfolding Image_def same by blast
  moreover note FuncSet [of x "Range(keys)" "UNION Range(sets)"]
    and subsetOf [of x "[Range(keys) \<rightarrow> UNION Range(sets)]"
      "\<lambda>x. \<forall>i \<in> DOMAIN keys : x[keys[i]] \<in> sets[i]", folded EnumFuncSet_def]
  moreover have "\<And>A B C D E F G H. \<lbrakk>(A \<and> B) \<Leftrightarrow> C; D \<Rightarrow> E; F \<Leftrightarrow> A \<and> B \<and> E; G \<Leftrightarrow> F \<and> D;
      H \<Leftrightarrow> D \<and> C\<rbrakk> \<Longrightarrow> G \<Leftrightarrow> H"
    by blast
  ultimately show ?thesis using Q by (elim meta_allE) assumption
qed

end
