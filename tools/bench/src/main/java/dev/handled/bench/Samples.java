package dev.handled.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one figure. */
final class Samples {

    private final List<Double> values = new ArrayList<>();

    void add(double value) {
        values.add(value);
    }

    double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** Prints the median and the range, each in the given format. */
    String summary(String format) {
        return String.format(
                Locale.ROOT,
                format + " (" + format + " to " + format + ")",
                median(),
                Collections.min(values),
                Collections.max(values));
    }

    /** Prints the geometric mean of ratios, and two standard errors of it. */
    String meanRatio() {
        double mean = values.stream().mapToDouble(Math::log).average().orElseThrow();
        double squares = values.stream()
                .mapToDouble(value -> Math.pow(Math.log(value) - mean, 2))
                .sum();
        double error = Math.sqrt(squares / (values.size() - 1) / values.size());
        return String.format(Locale.ROOT, "%.3f +- %.3f", Math.exp(mean), 2 * error * Math.exp(mean));
    }
}
