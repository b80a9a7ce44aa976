package io.flowdispatch.flowshop;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A weighted sum of terms, to be made as small as possible. */
public record Objective(Map<Term, Double> weights) {
    private static final Pattern WEIGHT = Pattern.compile("\\d{1,9}(\\.\\d*)?|\\.\\d+");

    public Objective {
        if (weights.values().stream().anyMatch(weight -> !(weight >= 0) || weight.isInfinite())
                || weights.values().stream().noneMatch(weight -> weight > 0)) {
            throw new IllegalArgumentException("Give at least one term a weight above 0, and none a weight below.");
        }
        weights = Collections.unmodifiableMap(new LinkedHashMap<>(weights));
    }

    /** Reads {@code tardiness=10,makespan}; a bare name has weight 1. */
    public static Objective parse(String text) {
        Map<Term, Double> weights = new LinkedHashMap<>();
        for (String part : text.split(",", -1)) {
            String[] sides = part.split("=", 2);
            Term term = Term.named(sides[0]);
            String weight = sides.length == 1 ? "1" : sides[1].strip();
            if (!WEIGHT.matcher(weight).matches()) {
                throw new IllegalArgumentException("\"" + weight + "\" is not a weight for " + term.label()
                        + ". Write a number of 0 or more, as in " + term.label() + "=0.5.");
            }
            if (weights.put(term, Double.valueOf(weight)) != null) {
                throw new IllegalArgumentException("\"" + text + "\" names " + term.label() + " twice. Keep one.");
            }
        }
        return new Objective(weights);
    }

    public double weight(Term term) {
        return weights.getOrDefault(term, 0.0);
    }

    /** Whether this term is the only one that counts. */
    public boolean isOnly(Term term) {
        return Arrays.stream(Term.values()).allMatch(other -> (weight(other) > 0) == (other == term));
    }

    /** The weighted sum of the given values of the terms. */
    public double valueOf(Map<Term, Double> terms) {
        return terms.entrySet().stream()
                .mapToDouble(term -> weight(term.getKey()) * term.getValue())
                .sum();
    }

    @Override
    public String toString() {
        return weights.entrySet().stream()
                .map(entry -> entry.getKey().label() + "="
                        + BigDecimal.valueOf(entry.getValue())
                                .stripTrailingZeros()
                                .toPlainString())
                .collect(Collectors.joining(","));
    }
}
