(* Arithmetic on numerals.

   The rules of Isabelle/TLA+ ask at each step whether their arguments are integers, which takes
   exponential time on numerals. These rewrite without conditions, on counts that are integers
   whatever they are made from. *)

theory TLAPM_Numerals
  imports TLAPM_Operators
begin

definition "count(k) \<equiv> IF k \<in> Int THEN k ELSE 0"
definition "count_zero \<equiv> 0"
definition "count_up(k) \<equiv> succ[count(k)]"
definition "count_down(k) \<equiv> pred[count(k)]"
definition "count_add(a, b) \<equiv> count(a) + count(b)"
definition "count_times(a, b) \<equiv> count(a) * count(b)"
definition "count_negate(k) \<equiv> -count(k)"
definition "count_above(k) \<equiv> 0 \<le> count(k)"
definition "count_below(k) \<equiv> count(k) \<le> 0"
definition "count_is(k, n) \<equiv> count(k) = n"
definition "numeral(k) \<equiv> count(k)"

lemma count_type: "count(k) \<in> Int" and count_same: "n \<in> Int \<Longrightarrow> count(n) = n"
  by (auto simp: count_def)

lemmas counting = count_type count_same count_zero_def count_up_def count_down_def count_add_def
  count_times_def count_negate_def count_above_def count_below_def count_is_def numeral_def

lemma negated_successor: "n \<in> Int \<Longrightarrow> -succ[n] = pred[-n]"
  using add_uminus_succ_left [of n 0] by simp

lemma count_rules:
  "count(count_zero) = count_zero" "count(count_up(k)) = count_up(k)"
  "count(count_down(k)) = count_down(k)"
  "count_up(count_down(k)) = count(k)" "count_down(count_up(k)) = count(k)"
  "count_add(count_zero, b) = count(b)"
  "count_add(count_up(a), b) = count_up(count_add(a, b))"
  "count_add(count_down(a), b) = count_down(count_add(a, b))"
  "count_negate(count_zero) = count_zero"
  "count_negate(count_up(k)) = count_down(count_negate(k))"
  "count_negate(count_down(k)) = count_up(count_negate(k))"
  "count_times(count_zero, b) = count_zero"
  "count_times(count_up(a), b) = count_add(count_times(a, b), b)"
  "count_times(count_down(a), b) = count_add(count_times(a, b), count_negate(b))"
  by (simp_all add: counting negated_successor)

lemma count_signs:
  "count_above(count_zero) = TRUE" "count_below(count_zero) = TRUE"
  "count_above(count_up(k)) = (count_above(k) \<or> count_is(k, -1))"
  "count_below(count_down(k)) = (count_below(k) \<or> count_is(k, 1))"
  "count_below(count_up(k)) = (\<not> count_above(k))"
  "count_above(count_down(k)) = (\<not> count_below(k))"
  by (simp_all add: counting del: succ_leq_0 pred_geq_0)
    (simp only: succ_geq_0 [OF count_type, symmetric], simp add: count_type del: succ_geq_0)

lemma numeral_rules:
  "0 = numeral(count_zero)"
  "succ[numeral(k)] = numeral(count_up(k))"
  "numeral(a) + numeral(b) = numeral(count_add(a, b))"
  "numeral(a) * numeral(b) = numeral(count_times(a, b))"
  "tla_negate(numeral(k)) = numeral(count_negate(k))"
  "tla_minus(numeral(a), numeral(b)) = numeral(count_add(a, count_negate(b)))"
  "(numeral(k) \<in> Int) = TRUE"
  by (simp_all add: counting)

lemma numeral_order:
  "(numeral(a) \<le> numeral(b)) = count_above(count_add(b, count_negate(a)))"
  by (simp add: counting int_leq_iff_zero_leq_diff [of "count(a)" "count(b)"])

lemma numeral_comparisons:
  "(numeral(a) < numeral(b)) = (\<not> numeral(b) \<le> numeral(a))"
  "(numeral(a) = numeral(b)) = (numeral(a) \<le> numeral(b) \<and> numeral(b) \<le> numeral(a))"
  by (simp add: counting, rule boolEqual, auto simp: counting intro: int_leq_antisym)

lemma truth_values:
  "(\<not> TRUE) = FALSE" "(\<not> FALSE) = TRUE" "(TRUE \<or> A) = TRUE" "(TRUE \<and> TRUE) = TRUE"
  "(FALSE \<and> A) = FALSE" "(A \<and> FALSE) = FALSE"
  by simp_all

lemmas computing =
  count_rules count_signs numeral_rules numeral_order numeral_comparisons truth_values

text \<open>Marks a side condition on numerals.\<close>
definition "computed(P) \<equiv> P"

lemma computed: "A \<Longrightarrow> computed(A)" and by_computation: "computed(A) \<Longrightarrow> A"
  unfolding computed_def .

lemma sum_in_nat: "\<lbrakk>a \<in> Nat; b \<in> Nat\<rbrakk> \<Longrightarrow> a + b \<in> Nat"
  and product_in_nat: "\<lbrakk>a \<in> Nat; b \<in> Nat\<rbrakk> \<Longrightarrow> a * b \<in> Nat"
  and sum_in_int: "\<lbrakk>a \<in> Int; b \<in> Int\<rbrakk> \<Longrightarrow> a + b \<in> Int"
  and product_in_int: "\<lbrakk>a \<in> Int; b \<in> Int\<rbrakk> \<Longrightarrow> a * b \<in> Int"
  and difference_in_int: "\<lbrakk>a \<in> Int; b \<in> Int\<rbrakk> \<Longrightarrow> tla_minus(a, b) \<in> Int"
  and negation_in_int: "a \<in> Int \<Longrightarrow> tla_negate(a) \<in> Int"
  by (fact times_nat | simp)+

text \<open>These need no counting, so they serve for numerals of any size.\<close>
lemma numeral_kinds:
  "0 \<in> Nat" "a \<in> Nat \<Longrightarrow> succ[a] \<in> Nat" "a \<in> Nat \<Longrightarrow> a \<in> Int" "a \<in> Nat \<Longrightarrow> 0 \<le> a"
  by simp_all

lemmas classifying = sum_in_nat product_in_nat negation_in_int numeral_kinds

lemma division:
  assumes "computed(a = b * q + r \<and> a \<in> Int \<and> b \<in> Int \<and> q \<in> Int \<and> r \<in> Int \<and> 0 \<le> r \<and> r < b)"
  shows "tla_div(a, b) = q" and "tla_mod(a, b) = r"
proof -
  have sum: "a = b * q + r" and types: "a \<in> Int" "b \<in> Int" "q \<in> Int" "r \<in> Int"
    and bounds: "0 \<le> r" "r < b"
    by (insert assms [unfolded computed_def]) (elim conjE, assumption)+
  have positive: "0 < b" using bounds by (rule int_leq_less_trans) (simp_all add: types)
  have "r \<in> 0 .. (b - 1)" using types bounds by simp
  note known = sum types(1,2) positive types(3) this
  show "tla_div(a, b) = q" using div_equal [OF known] types positive by simp
  show "tla_mod(a, b) = r" using mod_equal [OF known] types positive by simp
qed

end
