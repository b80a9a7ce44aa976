package io.flowdispatch.flowshop;

import static io.flowdispatch.flowshop.Lanes.INTS;

import jdk.incubator.vector.IntVector;

/** {@link MakespanEvaluator} with one lane for each position. */
final class VectorMakespanEvaluator extends MakespanEvaluator {
    private VectorMakespanEvaluator(Instance instance, Objective objective) {
        super(instance, objective);
    }

    static Evaluator create(Instance instance, Objective objective) {
        return new VectorMakespanEvaluator(instance, objective);
    }

    @Override
    void joinHeadsAndTails(int job, int from, int to) {
        for (int p = from; p <= to; p += Lanes.COUNT) {
            IntVector end = IntVector.zero(INTS);
            IntVector makespan = IntVector.zero(INTS);
            for (int machine = 0; machine < machines; machine++) {
                end = IntVector.fromArray(INTS, heads[machine], p)
                        .add(IntVector.fromArray(INTS, setupsBefore[machine], p))
                        .max(end)
                        .add(runs[machine][job]);
                makespan = end.add(IntVector.fromArray(INTS, setupsAfter[machine], p))
                        .add(IntVector.fromArray(INTS, tails[machine], p))
                        .max(makespan);
            }
            makespan.intoArray(makespans, p);
        }
    }
}
