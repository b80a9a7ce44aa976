package io.flowdispatch.solver;

/**
 * Nawaz, Enscore and Ham (1983): take the jobs in order of priority, and insert each where the partial sequence costs
 * least. If time runs out, the jobs that are left follow in order of priority.
 */
final class Neh {
    private Neh() {}

    /** Replaces what the sequence holds with all jobs. */
    static void build(Sequence sequence, int[] priority, Phase phase) {
        sequence.set(new int[0]);
        while (sequence.size() < priority.length && !phase.isOver()) {
            sequence.insertBest(priority[sequence.size()], phase);
        }
        int[] all = priority.clone();
        System.arraycopy(sequence.jobs(), 0, all, 0, sequence.size());
        sequence.set(all);
    }
}
