package io.flowdispatch.plant;

import java.util.List;
import java.util.stream.Collectors;

/** The user's input cannot be used. Holds everything that is wrong with it. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MOST_IN_SUMMARY = 20;

    private final transient List<Problem> problems;

    public BadInput(List<Problem> problems) {
        super(problems.stream().map(Problem::toString).collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    public BadInput(String source, String message) {
        this(List.of(Problem.of(source, message)));
    }

    public List<Problem> problems() {
        return problems;
    }

    /** The first problems, on one line. */
    public String summary() {
        int more = problems.size() - MOST_IN_SUMMARY;
        return problems.stream().limit(MOST_IN_SUMMARY).map(Problem::toString).collect(Collectors.joining(" "))
                + (more > 0 ? " There are " + more + " more errors." : "");
    }
}
