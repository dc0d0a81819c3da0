package dev.handled.outcome;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Prints errors whose texts may hold line breaks, whose methods may throw and whose causes may form a circle. */
final class Printable {

    private static final int LINK_LIMIT = 1_000;
    private static final int SUMMARY_LINKS = 20;
    private static final int SUMMARY_LENGTH = 500;

    private Printable() {}

    /** Describes each link of the chain of causes in one line. */
    static List<String> chain(Object error) {
        List<String> lines = new ArrayList<>();
        Set<Object> seen = identitySet();
        Object link = error;
        while (link != null && lines.size() < SUMMARY_LINKS && seen.add(link)) {
            lines.add(Texts.oneLine(Texts.cut(describe(link), SUMMARY_LENGTH)));
            link = link instanceof Throwable thrown ? cause(thrown) : null;
        }
        return lines;
    }

    /** Returns the error itself where it is safe to log, so that appenders see its real class; else a safe likeness. */
    static Throwable stackTrace(Throwable error) {
        try {
            if (isSafe(error, identitySet())) {
                return error;
            }
        } catch (RuntimeException | StackOverflowError broken) {
            return likeness(error, identitySet());
        }
        return likeness(error, identitySet());
    }

    private static boolean isSafe(@Nullable Throwable error, Set<Object> seen) {
        if (error == null || isReactorTraceback(error) || !seen.add(error)) {
            return true;
        }
        String text = error + " " + error.getMessage();
        if (seen.size() > LINK_LIMIT || text.chars().anyMatch(Texts::isControl)) {
            return false;
        }
        for (Throwable suppressed : error.getSuppressed()) {
            if (!isSafe(suppressed, seen)) {
                return false;
            }
        }
        return isSafe(error.getCause(), seen);
    }

    private static Throwable likeness(Throwable error, Set<Object> seen) {
        seen.add(error);
        Throwable cause = cause(error);
        boolean follow = cause != null && !seen.contains(cause) && seen.size() < LINK_LIMIT;
        Throwable copy = new Likeness(
                Texts.oneLine(describe(error)), follow ? likeness(Objects.requireNonNull(cause), seen) : null);
        copy.setStackTrace(error.getStackTrace());
        for (Throwable suppressed : error.getSuppressed()) {
            if (!seen.contains(suppressed) && seen.size() < LINK_LIMIT) {
                copy.addSuppressed(isReactorTraceback(suppressed) ? suppressed : likeness(suppressed, seen));
            }
        }
        return copy;
    }

    /** Reactor's note of the operators passed spans lines by design. */
    private static boolean isReactorTraceback(Throwable error) {
        return error.getClass().getName().equals("reactor.core.publisher.FluxOnAssembly$OnAssemblyException");
    }

    private static String describe(Object link) {
        try {
            return Objects.requireNonNull(link.toString());
        } catch (RuntimeException | StackOverflowError broken) {
            return link.getClass().getName() + " (its message failed with "
                    + broken.getClass().getName() + ")";
        }
    }

    private static @Nullable Throwable cause(Throwable error) {
        try {
            return error.getCause();
        } catch (RuntimeException broken) {
            return null;
        }
    }

    private static Set<Object> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>());
    }

    /** Has the stack trace of another exception, whose class and message make up its own message. */
    private static final class Likeness extends Exception {

        private static final long serialVersionUID = 1L;

        Likeness(String description, @Nullable Throwable cause) {
            super(description, cause);
        }
    }
}
