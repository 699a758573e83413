/* From the likelihoods of characters to a call and its probability, with no signal involved. */
#include "../unit.h"
#include "decode/breaks.h"
#include "decode/decision.h"
#include "decode/explain.h"
#include "decode/realign.h"
#include "decode/selcall.h"

#include <stdlib.h>

static const struct dsc_sequence test_call = {
    .call = { 23, { 120, 120, 0,   23,  20,  0,   10,  108, 23,  20,  12, 34,
                    50,  118, 126, 126, 126, 126, 126, 126, 126, 117, 127 } },
};

static const struct dsc_sequence alert = {
    { 18, { 112, 112, 23, 20, 12, 34, 50, 105, 15, 1, 20, 1, 30, 14, 5, 100, 127, 19 } },
    { 7, { 100, 30, 0, 50, 0, 127, 55 } },
};

static const struct alignment straight = { .join_count = 0 };

struct bench {
    struct explainer explainer;
    struct realigner realigner;
    struct evidence evidence;
    struct evidence other;
    struct hypotheses hypotheses;
    struct decisions decisions;
};

/* The character is as sure as a detector can be. A lost one says nothing. */
static void hear_character(struct evidence *evidence, size_t place, dsc_symbol heard)
{
    for (int symbol = 0; symbol < DSC_SYMBOL_COUNT; symbol++) {
        const float sure = symbol == heard ? 127.873F : 0.001F;
        evidence->odds[place][symbol] = heard == DSC_LOST ? 1 : sure;
    }
    evidence->garbled[place] = heard == DSC_LOST ? 0 : -1.8F;
    evidence->fit[place] = 50;
}

static void hear_frame(struct evidence *evidence, const struct dsc_frame *frame)
{
    evidence->count = frame->count;
    for (size_t place = 0; place < frame->count; place++)
        hear_character(evidence, place, frame->at[place]);
}

static struct dsc_frame frame_of(const struct dsc_sequence *sequence)
{
    struct dsc_frame frame;
    dsc_frame_build(sequence, &frame);
    return frame;
}

static void hear(struct evidence *evidence, const struct dsc_sequence *sequence)
{
    const struct dsc_frame frame = frame_of(sequence);
    hear_frame(evidence, &frame);
}

/* The head of one frame, and then the tail of another, or of the same. */
static void hear_joined(struct evidence *evidence, const struct dsc_sequence *head, size_t head_end,
                        const struct dsc_sequence *tail, size_t tail_start)
{
    struct dsc_frame frame = frame_of(head);
    const struct dsc_frame rest = frame_of(tail);
    frame.count = head_end;
    for (size_t place = tail_start; place < rest.count; place++)
        frame.at[frame.count++] = rest.at[place];
    hear_frame(evidence, &frame);
}

static const struct decision *decode(struct bench *bench)
{
    map_decode(&bench->explainer.decoder, &bench->explainer.prior.call, &bench->evidence,
               DSC_CALL_START, &bench->decisions.call);
    return &bench->decisions.call;
}

static const struct decision *decide(struct bench *bench, struct soft_output output)
{
    output.models[0].evidence = &bench->evidence;
    output.model_count = larger(output.model_count, 1);
    output.alignment = output.alignment ? output.alignment : &straight;
    explain(&bench->explainer, &output, &bench->hypotheses);
    hypotheses_decide(&bench->hypotheses, &bench->decisions);
    return &bench->decisions.call;
}

static void assert_claims(const struct decision *decision, const struct dsc_symbols *expected)
{
    const struct dsc_symbols claimed = decision_claim(decision, 7);
    assert_true(dsc_symbols_equal(&claimed, expected));
}

static void the_ecc_restores_one_lost_symbol_but_not_two(void **state)
{
    struct bench *bench = *state;
    struct dsc_sequence damaged = test_call;
    damaged.call.at[4] = DSC_LOST;
    hear(&bench->evidence, &damaged);
    assert_claims(decide(bench, (struct soft_output){ 0 }), &test_call.call);
    assert_int_equal(bench->decisions.call.inferred, 1 << 4);

    /* 20 and 12 could as well be any of the 96 pairs of digits that have the same XOR. */
    damaged.call.at[10] = DSC_LOST;
    hear(&bench->evidence, &damaged);
    assert_float_equal(decode(bench)->certainty[4], 1.0 / 96, 0.0002);
    assert_claims(decide(bench, (struct soft_output){ 0 }), &damaged.call);
}

static void a_wrong_ecc_is_reported_not_repaired(void **state)
{
    struct bench *bench = *state;
    struct dsc_sequence wrong = test_call;
    wrong.call.at[22] = 51;
    hear(&bench->evidence, &wrong);
    assert_claims(decide(bench, (struct soft_output){ 0 }), &wrong.call);
}

static void an_expansion_is_not_taken_for_more_of_the_call(void **state)
{
    struct bench *bench = *state;
    hear(&bench->evidence, &alert);
    assert_claims(decide(bench, (struct soft_output){ 0 }), &alert.call);
    assert_int_equal(bench->decisions.call.end, 52);
    assert_true(bench->decisions.expanded);
    assert_claims(&bench->decisions.expansion, &alert.expansion);
}

/* The two together have a right ECC, and in a fade little else tells them from one long call. */
static void nor_is_it_when_the_end_of_the_call_has_faded(void **state)
{
    struct bench *bench = *state;
    for (size_t first = 44; first <= 48; first++)
        for (size_t end = 50; end <= 54; end++) {
            hear(&bench->evidence, &alert);
            for (size_t place = first; place < end; place++)
                if (place != 49 && place != 51)
                    hear_character(&bench->evidence, place, DSC_LOST);
            assert_claims(decide(bench, (struct soft_output){ 0 }), &alert.call);
        }
}

static void an_unbroken_call_has_no_foreign_stretch(void **state)
{
    struct bench *bench = *state;
    struct break_posterior breaks;
    hear(&bench->evidence, &test_call);
    breaks_weigh(&bench->explainer.prior.call, &bench->evidence, &straight, decode(bench), &breaks);
    assert_true(breaks.broken < 1e-3 && breaks.wrong < 1e-6);
}

static void a_stretch_of_another_call_is_found(void **state)
{
    struct bench *bench = *state;
    const struct dsc_frame other = frame_of(&alert);
    hear(&bench->evidence, &test_call);
    for (size_t place = 24; place < 36; place++)
        hear_character(&bench->evidence, place, other.at[place]);
    struct break_posterior breaks;
    breaks_weigh(&bench->explainer.prior.call, &bench->evidence, &straight, decode(bench), &breaks);
    assert_true(breaks.broken > 0.99);
    assert_true(breaks.foreign[24] && breaks.foreign[35] && !breaks.foreign[14]);

    const struct dsc_symbols claimed = decision_claim(decide(bench, (struct soft_output){ 0 }), 5);
    assert_false(dsc_call_intact(&claimed));
    assert_int_equal(claimed.at[2], 0);
    for (size_t i = 0; i < claimed.count; i++)
        assert_true(claimed.at[i] == DSC_LOST || claimed.at[i] == test_call.call.at[i]);
}

static bool mend_at(struct bench *bench, struct join join, struct alignment *alignment)
{
    *alignment = alignment_as_heard(0, bench->evidence.count);
    alignment->joins[alignment->join_count++] = join;
    return realign(&bench->realigner, &bench->explainer.decoder, &bench->explainer.prior,
                   &bench->evidence, alignment);
}

static void each_length_of_slip_is_mended(void **state)
{
    struct bench *bench = *state;
    const struct dsc_frame sent = frame_of(&test_call);
    for (int lost = -9; lost <= 5; lost++) {
        hear_joined(&bench->evidence, &test_call, 27, &test_call, (size_t)lost + 27);
        struct alignment alignment;
        assert_int_equal(mend_at(bench, join_of_clock(26, 28), &alignment), lost != 0);
        assert_int_equal(alignment.places, sent.count);
        int erased = 0;
        for (size_t place = 0; place < sent.count; place++)
            erased += alignment.trust[place] == 0;
        assert_int_equal(erased, lost > 0 ? lost : 0);
        for (size_t place = 0; place < sent.count; place++)
            assert_true(alignment.trust[place] == 0 ||
                        bench->evidence.odds[alignment.source[place]][sent.at[place]] > 100);
    }
}

/* With `126 126` more, the call has a right ECC and the other usual length. */
static void a_slip_that_the_symbols_cannot_show_keeps_its_share(void **state)
{
    struct bench *bench = *state;
    struct alignment alignment;
    hear(&bench->evidence, &test_call);
    assert_false(mend_at(bench, join_of_clock(47, 47), &alignment));
    const struct hypotheses *others = &bench->realigner.others;
    assert_true(others->count > 0);
    assert_int_equal(others->at[0].decisions.call.symbols.count, test_call.call.count + 2);
    assert_true(others->at[0].log_weight > -9 && others->at[0].log_weight < 0);
}

static void an_odd_length_is_believed_only_if_nothing_broke(void **state)
{
    struct bench *bench = *state;
    struct dsc_sequence odd = test_call;
    memmove(odd.call.at + 5, odd.call.at + 6, (--odd.call.count - 5) * sizeof odd.call.at[0]);
    hear(&bench->evidence, &odd);
    assert_claims(decide(bench, (struct soft_output){ 0 }), &odd.call);

    struct alignment broken = alignment_as_heard(0, bench->evidence.count);
    broken.joins[broken.join_count++] = join_of_clock(21, 21);
    const struct decision *call = decide(bench, (struct soft_output){ .alignment = &broken });
    assert_true(call->probability < 0.5 && call->certainty[4] > 0.999F &&
                call->certainty[5] < 0.5F);
}

static void two_models_that_disagree_share_the_probability(void **state)
{
    struct bench *bench = *state;
    struct dsc_sequence twin = test_call;
    twin.call.at[9] ^= 1;
    twin.call.at[10] ^= 1;
    hear(&bench->evidence, &test_call);
    hear(&bench->other, &twin);
    const struct decision *call = decide(
        bench, (struct soft_output){ .model_count = 2, .models[1] = { &bench->other, -log(3) } });
    assert_float_equal(call->probability, 0.75, 0.001);
    assert_float_equal(call->certainty[9], 0.75, 0.001);
    assert_true(call->certainty[8] > 0.999F);
}

/* One wrong symbol in both copies would be repaired into a wrong call by the inferred one. */
static void characters_that_contradict_each_other_make_inference_unsafe(void **state)
{
    struct bench *bench = *state;
    struct dsc_sequence damaged = test_call;
    damaged.call.at[4] = DSC_LOST;
    hear(&bench->evidence, &damaged);
    assert_true(decision_is_sure(decide(bench, (struct soft_output){ 0 })));
    for (size_t place = 1; place < 12; place += 2)
        hear_character(&bench->evidence, place, (dsc_symbol)place);
    for (size_t place = 12; place < 58; place += 14)
        hear_character(&bench->evidence, place, 99);
    assert_false(decision_is_sure(decide(bench, (struct soft_output){ 0 })));
}

static void a_distortion_counts_as_much_as_the_waveform_speaks_for_it(void **state)
{
    struct bench *bench = *state;
    hear(&bench->evidence, &test_call);
    evidence_take_root(&bench->other, &bench->evidence);
    evidence_take_root(&bench->other, &bench->other);
    struct soft_output output = { .distorted = &bench->other, .distortion_log_ratio = -10 };
    assert_true(decision_is_sure(decide(bench, output)));
    output.distortion_log_ratio = 10;
    assert_false(decision_is_sure(decide(bench, output)));
}

static void selcall_outweighs_a_call_only_when_it_is_one(void **state)
{
    struct bench *bench = *state;
    /* The second EOS would pass for the ECC. */
    const dsc_symbol last = 120 ^ 12 ^ 34 ^ 100 ^ 56;
    const struct dsc_frame selcall = { 30, { 125, 109, 125,  108, 125, 107, 125, 106,  125, 105,
                                             125, 104, 120,  120, 12,  120, 34,  120,  100, 12,
                                             56,  34,  last, 100, 117, 56,  117, last, 117, 117 } };
    hear_frame(&bench->evidence, &selcall);
    assert_true(selcall_log_odds(&bench->evidence, SELCALL_SHORT) > 90);
    assert_true(decide(bench, (struct soft_output){ 0 })->certainty[2] < 1e-3F);

    hear(&bench->evidence, &test_call);
    assert_true(selcall_log_odds(&bench->evidence, SELCALL_LONGEST) <
                evidence_of_phasing(&bench->evidence) + decode(bench)->log_odds - 30);
}

static void no_weight_is_lost_when_the_list_is_full(void **state)
{
    struct bench *bench = *state;
    hear(&bench->evidence, &test_call);
    decode(bench);
    hypotheses_clear(&bench->hypotheses);
    for (int i = 0; i < 2 * HYPOTHESES_MAX; i++)
        hypotheses_add(&bench->hypotheses, i % 2 == 0 ? 0 : log(3), &bench->decisions);
    hypotheses_decide(&bench->hypotheses, &bench->decisions);
    assert_float_equal(bench->decisions.call.probability, 0.75, 0.001);
}

static int set_up(void **state)
{
    struct bench *bench = calloc(1, sizeof *bench);
    *state = bench;
    if (!bench)
        return -1;
    explainer_init(&bench->explainer);
    return 0;
}

static int tear_down(void **state)
{
    free(*state);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ecc_restores_one_lost_symbol_but_not_two),
        cmocka_unit_test(a_wrong_ecc_is_reported_not_repaired),
        cmocka_unit_test(an_expansion_is_not_taken_for_more_of_the_call),
        cmocka_unit_test(nor_is_it_when_the_end_of_the_call_has_faded),
        cmocka_unit_test(an_unbroken_call_has_no_foreign_stretch),
        cmocka_unit_test(a_stretch_of_another_call_is_found),
        cmocka_unit_test(each_length_of_slip_is_mended),
        cmocka_unit_test(a_slip_that_the_symbols_cannot_show_keeps_its_share),
        cmocka_unit_test(an_odd_length_is_believed_only_if_nothing_broke),
        cmocka_unit_test(two_models_that_disagree_share_the_probability),
        cmocka_unit_test(characters_that_contradict_each_other_make_inference_unsafe),
        cmocka_unit_test(a_distortion_counts_as_much_as_the_waveform_speaks_for_it),
        cmocka_unit_test(selcall_outweighs_a_call_only_when_it_is_one),
        cmocka_unit_test(no_weight_is_lost_when_the_list_is_full),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
