(* The counterparts of the tableau kernel's laws of integers and of sequences. *)

theory TLAPM_Laws
  imports TLAPM_Numerals
begin

section \<open>Integers, numbered as in the kernel\<close>

lemma swap_last: "\<lbrakk>a \<in> Int; b \<in> Int; c \<in> Int\<rbrakk> \<Longrightarrow> a + b + c = a + c + b"
  by (simp only: add_assoc [symmetric] add_commute [of b c])

lemma law_0:
  assumes "a \<in> Int" "b \<in> Int"
  shows "a \<le> b \<Longrightarrow> a \<le> b + 0"
  using assms by simp

lemma law_1:
  assumes "a \<in> Int" "b \<in> Int"
  shows "a < b \<Longrightarrow> a \<le> b + tla_negate(1)"
  using assms by simp

lemma law_2:
  assumes "a \<in> Int" "b \<in> Int"
  shows "\<not> b \<le> a \<Longrightarrow> a \<le> b + tla_negate(1)"
  using assms by simp

lemma law_3:
  assumes "a \<in> Int" "b \<in> Int"
  shows "\<not> b < a \<Longrightarrow> a \<le> b + 0"
  using assms by simp

lemma law_4:
  assumes "a \<in> Int" "b \<in> Int"
  shows "\<lbrakk>a \<le> b + 0; b \<le> a + 0\<rbrakk> \<Longrightarrow> a = b"
  using assms by (intro int_leq_antisym [of a b]) simp_all

lemma law_5:
  assumes "a \<in> Int" "b \<in> Int"
  shows "\<lbrakk>a \<noteq> b; \<not> a < b\<rbrakk> \<Longrightarrow> b < a"
  using int_less_linear [OF assms] by (elim disjE) (erule (1) notE [of "a < b"], erule (2) notE)

lemma law_6:
  assumes "a \<in> Int" "b \<in> Int" "c \<in> Int" "j \<in> Int" "k \<in> Int" "m \<in> Int"
  shows "\<lbrakk>a \<le> b + j; b \<le> c + k; j + k = m\<rbrakk> \<Longrightarrow> a \<le> c + m"
  using assms int_leq_trans [of a "b + j" "c + k + j"] add_assoc [of c k j] add_commute [of j k]
  by simp

lemma law_7:
  assumes "a \<in> Int" "k \<in> Int"
  shows "a \<le> a + k \<Longrightarrow> 0 \<le> k"
  using assms int_add_left_cancel_leq [of a 0 k] by simp

lemma law_8:
  assumes "a \<in> Int" "b \<in> Int" "s \<in> Int" "t \<in> Int" "c \<in> Int" "k \<in> Int"
  shows "\<lbrakk>s = a + c; t = b + c; a \<le> b + k\<rbrakk> \<Longrightarrow> s \<le> t + k"
  using assms by (simp add: swap_last [of b c k])

lemma law_9:
  assumes "a \<in> Int" "b \<in> Int" "s \<in> Int" "t \<in> Int" "c \<in> Int" "k \<in> Int"
  shows "\<lbrakk>s = a + c; t = b + c; s \<le> t + k\<rbrakk> \<Longrightarrow> a \<le> b + k"
  using assms by (simp add: swap_last [of b c k])

lemma law_10:
  assumes "s \<in> Int" "a \<in> Int" "b \<in> Int"
  shows "s = a + b \<Longrightarrow> s = b + a"
  using add_commute [OF assms(2,3)] by (simp only:)

lemma law_11:
  assumes "s \<in> Int" "a \<in> Int" "b \<in> Int"
  shows "s = tla_minus(a, b) \<Longrightarrow> a = s + b"
  using assms by simp

lemma law_12:
  assumes "s \<in> Int" "a \<in> Int"
  shows "s = tla_negate(a) \<Longrightarrow> 0 = s + a"
  using assms by simp

lemma law_13:
  assumes "a \<in> Int"
  shows "a = 0 + a"
  using assms by simp

lemma law_14:
  assumes "s \<in> Int" "a \<in> Int" "k \<in> Int"
  shows "s = a + k \<Longrightarrow> s \<le> a + k"
  using assms by simp

lemma law_15:
  assumes "s \<in> Int" "a \<in> Int" "k \<in> Int" "m \<in> Int"
  shows "\<lbrakk>s = a + k; k + m = 0\<rbrakk> \<Longrightarrow> a \<le> s + m"
  using assms by (simp add: add_assoc [of a k m, symmetric])

section \<open>Sequences\<close>

abbreviation (input) "functional(f) \<equiv> f = [x \<in> DOMAIN f \<mapsto> f[x]]"

lemma sequence: "\<lbrakk>functional(s); DOMAIN s = 1 .. n; n \<in> Nat\<rbrakk> \<Longrightarrow> isASeq(s)"
  unfolding isAFcn_def [symmetric] by (rule isASeqI)

lemma sequence_length: "\<lbrakk>DOMAIN s = 1 .. n; n \<in> Nat\<rbrakk> \<Longrightarrow> Len(s) = n"
  by (rule LenI)

text \<open>Shows that two constructors agree, without the simplifier's view of intervals.\<close>
lemma same_constructor:
  assumes "n = m" and "\<And>i. \<lbrakk>i \<in> Int; 1 \<le> i; i \<le> m\<rbrakk> \<Longrightarrow> d(i) = e(i)"
  shows "[i \<in> 1 .. n \<mapsto> d(i)] = [i \<in> 1 .. m \<mapsto> e(i)]"
  unfolding assms(1) by (rule fcnEqual) (simp_all add: assms(2))

lemma head_value: "tla_head(s) = s[1]"
  by simp

lemma tail_value:
  assumes "isASeq(s)" and "s \<noteq> \<langle>\<rangle>"
  shows "tla_tail(s) = [i \<in> 1 .. tla_minus(Len(s), 1) \<mapsto> s[i + 1]]"
  unfolding tla_tail_def condThen [OF conjI [OF assms]]
  using assms(1) by (intro same_constructor) simp_all

lemma append_value:
  assumes "isASeq(s)"
  shows "tla_append(s, v) = [i \<in> 1 .. (Len(s) + 1) \<mapsto> IF i \<le> Len(s) THEN s[i] ELSE v]"
  unfolding tla_append [OF assms] Append_def
  using LenInNat [OF assms] by (intro same_constructor) auto

lemma concat_value:
  assumes "isASeq(s)" and "isASeq(t)"
  shows "tla_concat(s, t)
    = [i \<in> 1 .. (Len(s) + Len(t)) \<mapsto> IF i \<le> Len(s) THEN s[i] ELSE t[tla_minus(i, Len(s))]]"
  unfolding tla_concat_def condThen [OF conjI [OF assms]]
  using assms by (intro same_constructor) simp_all

lemma subsequence_value:
  assumes "isASeq(s)" and "m \<in> Int" and "n \<in> Int"
  shows "tla_subseq(s, m, n) = [i \<in> 1 .. (tla_minus(n, m) + 1) \<mapsto> s[tla_minus(i + m, 1)]]"
  unfolding tla_subseq_def condThen [OF conjI [OF assms(1) conjI [OF assms(2,3)]]]
  using assms by (intro same_constructor) simp_all

lemma tuple_empty_in: "\<langle>\<rangle> \<in> Seq(S)"
  and tuple_more_in: "\<lbrakk>s \<in> Seq(S); v \<in> S\<rbrakk> \<Longrightarrow> Append(s, v) \<in> Seq(S)"
  and append_in: "\<lbrakk>s \<in> Seq(S); v \<in> S\<rbrakk> \<Longrightarrow> tla_append(s, v) \<in> Seq(S)"
  by (auto simp: SeqIsASeq)

lemma positive_length:
  assumes "s \<in> Seq(S)" and "s \<noteq> \<langle>\<rangle>" shows "0 < Len(s)"
  using assms(2) SeqIsASeq [OF assms(1)]
  by (simp only: nat_gt0_not0 LenInNat seqLenZeroIsEmpty)

lemma head_in:
  assumes "s \<in> Seq(S)" and "s \<noteq> \<langle>\<rangle>" shows "tla_head(s) \<in> S"
  unfolding tla_head_def using assms(1) positive_length [OF assms] by (intro seqElt [OF assms(1)]) simp_all

lemma constructed_in:
  "\<lbrakk>n \<in> Nat; \<And>i. \<lbrakk>i \<in> Int; 0 < i; i \<le> n\<rbrakk> \<Longrightarrow> e(i) \<in> S\<rbrakk> \<Longrightarrow> [i \<in> 1 .. n \<mapsto> e(i)] \<in> Seq(S)"
  by (rule SeqI' [where n = n], rule inFuncSet, simp_all) (rule bAllI, elim intvlE, simp)

lemma tail_in:
  assumes s: "s \<in> Seq(S)" and nonempty: "s \<noteq> \<langle>\<rangle>" shows "tla_tail(s) \<in> Seq(S)"
proof -
  have "[i \<in> 1 .. (Len(s) - 1) \<mapsto> s[i + 1]] \<in> Seq(S)"
    using LenInNat' [OF s] positive_length [OF assms]
    by (intro constructed_in seqElt [OF s]) (simp_all add: add_leq_diff1 [symmetric] less_imp_leq)
  with nonempty SeqIsASeq [OF s] show ?thesis unfolding tla_tail_def by (simp only: conj_simps) (rule condI, assumption, blast)
qed

lemma concat_in:
  assumes s: "s \<in> Seq(S)" and t: "t \<in> Seq(S)" shows "tla_concat(s, t) \<in> Seq(S)"
proof -
  have second: "\<And>i. \<lbrakk>i \<in> Int; \<not> i \<le> Len(s); i \<le> Len(s) + Len(t)\<rbrakk> \<Longrightarrow> t[i - Len(s)] \<in> S"
  proof (rule seqElt [OF t])
    fix i assume i: "i \<in> Int" "\<not> i \<le> Len(s)" "i \<le> Len(s) + Len(t)"
    note lengths = LenInNat' [OF s] LenInNat' [OF t]
    show "i - Len(s) \<in> Int" using i lengths by simp
    show "0 < i - Len(s)" using i lengths int_less_iff_zero_less_diff [of "Len(s)" i] by simp
    show "i - Len(s) \<le> Len(t)"
      using i lengths add_leq_right_mono [of i "Len(s) + Len(t)" "-Len(s)"] by simp
  qed
  have "[i \<in> 1 .. (Len(s) + Len(t)) \<mapsto> IF i \<le> Len(s) THEN s[i] ELSE t[i - Len(s)]] \<in> Seq(S)"
  proof (intro constructed_in)
    show "Len(s) + Len(t) \<in> Nat" using s t by simp
  qed (rule condI, erule (2) seqElt [OF s], erule second, erule notI, assumption)
  with SeqIsASeq [OF s] SeqIsASeq [OF t] show ?thesis unfolding tla_concat_def by simp
qed

end
