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
 * The properties that a verdict shows. A wrapper or an aggregate refers to those inside it and copies none, since many may
 * share one large error.
 */
final class Visible {

    private final List<Object> own;
    private final @Nullable Visible inside;
    private final List<Visible> siblings;
    private final Retry retry;

    private Visible(List<Object> own, @Nullable Visible inside, List<Visible> siblings) {
        this.own = own;
        this.inside = inside;
        this.siblings = siblings;
        this.retry = Retry.in(own).or(inside != null ? inside.retry : Retry.SILENT);
    }

    static Visible of(List<Object> properties) {
        return new Visible(properties, null, List.of());
    }

    Visible behind(List<Object> wrappers) {
        return new Visible(wrappers, this, List.of());
    }

    /** Of the other members of an aggregate only the violations show, each once. */
    Visible withViolationsOf(List<Visible> others) {
        return new Visible(List.of(), this, others);
    }

    /** Returns what they say about trying again. */
    Retry retry() {
        return retry;
    }

    /** Lists them, outermost first. */
    List<Object> toList() {
        if (inside == null) {
            return own;
        }
        List<Object> all = new ArrayList<>();
        Deque<Visible> others = new ArrayDeque<>();
        for (Visible part = this; part != null; part = part.inside) {
            all.addAll(part.own);
            part.pushSiblings(others);
        }
        if (!others.isEmpty()) {
            addViolations(others, all);
        }
        return all;
    }

    private static void addViolations(Deque<Visible> others, List<Object> all) {
        Set<Object> listed = new HashSet<>();
        all.stream().filter(Violation.class::isInstance).forEach(listed::add);
        Set<Visible> read = new HashSet<>();
        while (!others.isEmpty()) {
            for (Visible part = others.pop(); part != null && read.add(part); part = part.inside) {
                for (Object property : part.own) {
                    if (property instanceof Violation && listed.add(property)) {
                        all.add(property);
                    }
                }
                part.pushSiblings(others);
            }
        }
    }

    private void pushSiblings(Deque<Visible> others) {
        for (int i = siblings.size() - 1; i >= 0; i--) {
            others.push(siblings.get(i));
        }
    }
}
