package io.flowdispatch.plant;

import java.util.List;
import java.util.stream.Collectors;

/** The user's input cannot be used. Holds everything that is wrong with it. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1L;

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
}
