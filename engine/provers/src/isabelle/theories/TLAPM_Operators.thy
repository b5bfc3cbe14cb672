(* The operators that Isabelle/TLA+ lacks, or says more about than TLA+ does.

   There, a - b is a + (-b) for all values and a string is a tuple of pairs of numbers. TLA+ leaves
   both open, so the operators here fall back on constants of which nothing is known. This theory
   has no axioms. *)

theory TLAPM_Operators
  imports Constant Zenon
begin

consts
  tla_reals :: c
  tla_infinity :: c
  tla_power :: "[c, c] \<Rightarrow> c"
  tla_slash :: "[c, c] \<Rightarrow> c"
  any_negate :: "c \<Rightarrow> c"
  any_minus :: "[c, c] \<Rightarrow> c"
  any_div :: "[c, c] \<Rightarrow> c"
  any_mod :: "[c, c] \<Rightarrow> c"
  any_append :: "[c, c] \<Rightarrow> c"
  any_concat :: "[c, c] \<Rightarrow> c"
  any_tail :: "c \<Rightarrow> c"
  any_subseq :: "[c, c, c] \<Rightarrow> c"
  any_string :: "c \<Rightarrow> c"
  any_strings :: c

section \<open>Arithmetic\<close>

definition "tla_negate(a) \<equiv> IF a \<in> Int THEN -a ELSE any_negate(a)"
definition "tla_minus(a, b) \<equiv> IF a \<in> Int \<and> b \<in> Int THEN a - b ELSE any_minus(a, b)"
definition "tla_div(a, b) \<equiv> IF a \<in> Int \<and> b \<in> Int \<and> 0 < b THEN a div b ELSE any_div(a, b)"
definition "tla_mod(a, b) \<equiv> IF a \<in> Int \<and> b \<in> Int \<and> 0 < b THEN a % b ELSE any_mod(a, b)"

lemma tla_arithmetic [simp]:
  "a \<in> Int \<Longrightarrow> tla_negate(a) = -a"
  "\<lbrakk>a \<in> Int; b \<in> Int\<rbrakk> \<Longrightarrow> tla_minus(a, b) = a - b"
  "\<lbrakk>a \<in> Int; b \<in> Int; 0 < b\<rbrakk> \<Longrightarrow> tla_div(a, b) = a div b"
  "\<lbrakk>a \<in> Int; b \<in> Int; 0 < b\<rbrakk> \<Longrightarrow> tla_mod(a, b) = a % b"
  by (simp_all add: tla_negate_def tla_minus_def tla_div_def tla_mod_def)

section \<open>Sequences\<close>

definition "tla_append(s, e) \<equiv> IF isASeq(s) THEN Append(s, e) ELSE any_append(s, e)"
definition "tla_head(s) \<equiv> s[1]"
definition "tla_tail(s) \<equiv>
  IF isASeq(s) \<and> s \<noteq> \<langle>\<rangle> THEN [i \<in> 1 .. (Len(s) - 1) \<mapsto> s[i + 1]] ELSE any_tail(s)"
definition "tla_concat(s, t) \<equiv>
  IF isASeq(s) \<and> isASeq(t)
  THEN [i \<in> 1 .. (Len(s) + Len(t)) \<mapsto> IF i \<le> Len(s) THEN s[i] ELSE t[i - Len(s)]]
  ELSE any_concat(s, t)"
definition "tla_subseq(s, m, n) \<equiv>
  IF isASeq(s) \<and> m \<in> Int \<and> n \<in> Int
  THEN [i \<in> 1 .. (1 + n - m) \<mapsto> s[i + m - 1]]
  ELSE any_subseq(s, m, n)"

declare tla_head_def [simp]

lemma tla_append [simp]:
  "isASeq(s) \<Longrightarrow> tla_append(s, e) = Append(s, e)"
  by (simp add: tla_append_def)

section \<open>Strings\<close>

text \<open>A string is the image of its code, a sequence of bits, under some injection. A code is written
  as the hexadecimal digits of the string's UTF-8 bytes.\<close>

definition "codes \<equiv> Seq(BOOLEAN)"
definition "as_code(r) \<equiv> IF r \<in> codes THEN r ELSE \<langle>\<rangle>"
definition "digit_end \<equiv> \<langle>\<rangle>"
definition "bit_off(r) \<equiv> Append(as_code(r), FALSE)"
definition "bit_on(r) \<equiv> Append(as_code(r), TRUE)"
definition "digit_0(r) \<equiv> bit_off(bit_off(bit_off(bit_off(r))))"
definition "digit_1(r) \<equiv> bit_off(bit_off(bit_off(bit_on(r))))"
definition "digit_2(r) \<equiv> bit_off(bit_off(bit_on(bit_off(r))))"
definition "digit_3(r) \<equiv> bit_off(bit_off(bit_on(bit_on(r))))"
definition "digit_4(r) \<equiv> bit_off(bit_on(bit_off(bit_off(r))))"
definition "digit_5(r) \<equiv> bit_off(bit_on(bit_off(bit_on(r))))"
definition "digit_6(r) \<equiv> bit_off(bit_on(bit_on(bit_off(r))))"
definition "digit_7(r) \<equiv> bit_off(bit_on(bit_on(bit_on(r))))"
definition "digit_8(r) \<equiv> bit_on(bit_off(bit_off(bit_off(r))))"
definition "digit_9(r) \<equiv> bit_on(bit_off(bit_off(bit_on(r))))"
definition "digit_a(r) \<equiv> bit_on(bit_off(bit_on(bit_off(r))))"
definition "digit_b(r) \<equiv> bit_on(bit_off(bit_on(bit_on(r))))"
definition "digit_c(r) \<equiv> bit_on(bit_on(bit_off(bit_off(r))))"
definition "digit_d(r) \<equiv> bit_on(bit_on(bit_off(bit_on(r))))"
definition "digit_e(r) \<equiv> bit_on(bit_on(bit_on(bit_off(r))))"
definition "digit_f(r) \<equiv> bit_on(bit_on(bit_on(bit_on(r))))"

definition "tla_string(r) \<equiv>
  IF \<forall>a, b \<in> codes : any_string(a) = any_string(b) \<Rightarrow> a = b
  THEN any_string(as_code(r))
  ELSE as_code(r)"
definition "tla_strings \<equiv> any_strings \<union> {tla_string(r) : r \<in> codes}"

lemma as_code_in_codes: "as_code(r) \<in> codes"
  by (auto simp: as_code_def codes_def)

lemma as_code_same: "r \<in> codes \<Longrightarrow> as_code(r) = r"
  by (simp add: as_code_def)

lemma as_code_is_sequence: "isASeq(as_code(r))"
  using as_code_in_codes unfolding codes_def by (rule SeqIsASeq)

lemma as_code_bits [simp]:
  "as_code(digit_end) = digit_end"
  "as_code(bit_off(r)) = bit_off(r)"
  "as_code(bit_on(r)) = bit_on(r)"
  unfolding digit_end_def bit_off_def bit_on_def
  by (intro as_code_same [unfolded codes_def] emptySeqInSeq appendInSeq
    as_code_in_codes [unfolded codes_def]; simp)+

lemma bits_equal [simp]:
  "(bit_off(a) = bit_off(b)) = (as_code(a) = as_code(b))"
  "(bit_on(a) = bit_on(b)) = (as_code(a) = as_code(b))"
  "(bit_off(a) = bit_on(b)) = FALSE" "(bit_on(a) = bit_off(b)) = FALSE"
  "(bit_off(a) = digit_end) = FALSE" "(digit_end = bit_off(a)) = FALSE"
  "(bit_on(a) = digit_end) = FALSE" "(digit_end = bit_on(a)) = FALSE"
  by (simp_all add: bit_off_def bit_on_def digit_end_def as_code_is_sequence)

lemma as_code_unfold: "r \<equiv> s \<Longrightarrow> as_code(r) = as_code(s)"
  by simp

lemmas as_code_digits [simp] =
  as_code_unfold [OF digit_0_def] as_code_unfold [OF digit_1_def]
  as_code_unfold [OF digit_2_def] as_code_unfold [OF digit_3_def]
  as_code_unfold [OF digit_4_def] as_code_unfold [OF digit_5_def]
  as_code_unfold [OF digit_6_def] as_code_unfold [OF digit_7_def]
  as_code_unfold [OF digit_8_def] as_code_unfold [OF digit_9_def]
  as_code_unfold [OF digit_a_def] as_code_unfold [OF digit_b_def]
  as_code_unfold [OF digit_c_def] as_code_unfold [OF digit_d_def]
  as_code_unfold [OF digit_e_def] as_code_unfold [OF digit_f_def]

lemma tla_string_equal [simp]: "(tla_string(a) = tla_string(b)) = (as_code(a) = as_code(b))"
proof -
  have "((IF P THEN any_string(x) ELSE x) = (IF P THEN any_string(y) ELSE y)) = (x = y)"
    if "P \<Longrightarrow> any_string(x) = any_string(y) \<Longrightarrow> x = y" for P x y
    using that by (cases P) auto
  then show ?thesis
    unfolding tla_string_def
    by this (drule bspec [OF _ as_code_in_codes], drule bspec [OF _ as_code_in_codes], erule mp)
qed

lemma tla_string_in_strings [simp, intro!]: "tla_string(r) \<in> tla_strings"
proof -
  have "tla_string(r) = tla_string(as_code(r))"
    by (simp add: as_code_same as_code_in_codes)
  with as_code_in_codes have "\<exists>code \<in> codes : tla_string(r) = tla_string(code)" by (rule bExI)
  then show ?thesis
    unfolding tla_strings_def by (simp del: tla_string_equal)
qed

end
