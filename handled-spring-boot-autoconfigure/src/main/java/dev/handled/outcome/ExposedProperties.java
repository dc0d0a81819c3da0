package dev.handled.outcome;

import dev.handled.property.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The properties that an outcome exposes. A wrapper or an aggregate refers to the properties inside it without copying
 * them, because many may share one large error.
 */
final class ExposedProperties {

    private final List<Object> own;
    private final @Nullable ExposedProperties inside;
    private final List<ExposedProperties> siblings;
    private final RetryAdvice retry;

    private ExposedProperties(List<Object> own, @Nullable ExposedProperties inside, List<ExposedProperties> siblings) {
        this.own = own;
        this.inside = inside;
        this.siblings = siblings;
        this.retry = RetryAdvice.in(own).or(inside != null ? inside.retry : RetryAdvice.EMPTY);
    }

    static ExposedProperties of(List<Object> properties) {
        return new ExposedProperties(properties, null, List.of());
    }

    ExposedProperties behind(List<Object> wrappers) {
        return new ExposedProperties(wrappers, this, List.of());
    }

    /** An aggregate exposes only the violations of its other errors, each once. */
    ExposedProperties withViolationsOf(List<ExposedProperties> others) {
        return new ExposedProperties(List.of(), this, others);
    }

    /** Returns what the properties say about retries. */
    RetryAdvice retry() {
        return retry;
    }

    /** Lists the properties, outermost first. */
    List<Object> toList() {
        if (inside == null) {
            return own;
        }
        List<Object> all = new ArrayList<>();
        Deque<ExposedProperties> others = new ArrayDeque<>();
        for (ExposedProperties part = this; part != null; part = part.inside) {
            all.addAll(part.own);
            part.pushSiblings(others);
        }
        if (!others.isEmpty()) {
            addViolations(others, all);
        }
        return all;
    }

    private static void addViolations(Deque<ExposedProperties> others, List<Object> all) {
        Set<Object> listed = new HashSet<>();
        all.stream().filter(Violation.class::isInstance).forEach(listed::add);
        Set<ExposedProperties> read = new HashSet<>();
        while (!others.isEmpty()) {
            for (ExposedProperties part = others.pop(); part != null && read.add(part); part = part.inside) {
                for (Object property : part.own) {
                    if (property instanceof Violation && listed.add(property)) {
                        all.add(property);
                    }
                }
                part.pushSiblings(others);
            }
        }
    }

    private void pushSiblings(Deque<ExposedProperties> others) {
        for (int i = siblings.size() - 1; i >= 0; i--) {
            others.push(siblings.get(i));
        }
    }
}
