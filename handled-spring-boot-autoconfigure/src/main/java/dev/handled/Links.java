package dev.handled;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the parts of an error, any of which may be overridden to throw or to lead in a circle. */
final class Links {

    /** A walk ends at this link. */
    static final int LIMIT = 1_000;

    private Links() {}

    static @Nullable Throwable cause(Object link) {
        try {
            return link instanceof Throwable error ? error.getCause() : null;
        } catch (Throwable fault) {
            Faults.report(Faults.reportedFor(link), link.getClass().getName() + ".getCause()", fault);
            return null;
        }
    }

    static List<?> properties(Handleable holder) {
        try {
            List<?> listed = Objects.requireNonNull(holder.properties(), "It returned null instead of a list");
            // The copy keeps a lazy or changing list from failing later; ours are immutable already.
            return holder.getClass() == HandledException.class ? listed : Arrays.asList(listed.toArray());
        } catch (Throwable fault) {
            Faults.report(Faults.reportedFor(holder), holder.getClass().getName() + ".properties()", fault);
            return List.of();
        }
    }

    /** Asks an error that implements {@link Handle} about itself. A plain value is passed inside an exception. */
    static @Nullable Object ownAnswer(Handle<?> link, Object within) {
        Throwable subject = link instanceof Throwable error
                ? error
                : within instanceof Throwable holder
                        ? holder
                        : HandledException.stackless("An error value", null, link);
        return Registration.askOnce(link, subject, link.getClass().getName(), Faults.reportedFor(link));
    }

    /**
     * Counts the distinct links in a chain of causes, up to the limit. Brent's cycle detection does so with no set of
     * visited links, which keeps a plain lookup free of allocation.
     */
    @SuppressWarnings("ReferenceEquality")
    static int chainLength(Object start) {
        Object mark = start;
        int count = 1;
        for (Object link = cause(start); link != null && count < 4 * LIMIT; link = cause(link)) {
            if (link == mark) {
                return Math.min(distinctLinks(start), LIMIT);
            }
            count++;
            if (Integer.bitCount(count) == 1) {
                mark = link;
            }
        }
        return Math.min(count, LIMIT);
    }

    private static int distinctLinks(Object start) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Object link = start;
        while (link != null && seen.size() < LIMIT && seen.add(link)) {
            link = cause(link);
        }
        return seen.size();
    }
}
