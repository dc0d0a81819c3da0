package dev.handled.internal.exception;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads an exception's stack, for types that mean different things in different places. */
public final class StackFrames {

    /** These only carry out what another asks of them. */
    private static final List<String> PLATFORM = List.of("java.", "javax.", "jdk.", "sun.", "okio.");

    private static final List<String> FILES =
            List.of("java.io.FileInputStream", "java.io.FileOutputStream", "java.io.RandomAccessFile");

    private StackFrames() {}

    /** Reactor's checkpoints, which WebFlux adds to every request, move all frames but one to a suppressed note. */
    public static Stream<StackTraceElement> of(Throwable error) {
        for (Throwable note : error.getSuppressed()) {
            if (isReactorsNote(note)) {
                return Arrays.stream(note.getStackTrace());
            }
        }
        return Arrays.stream(error.getStackTrace());
    }

    /** Whether this is the note in which Reactor lists the operators that an exception has passed. */
    public static boolean isReactorsNote(Throwable suppressed) {
        return suppressed.getClass().getName().equals("reactor.core.publisher.FluxOnAssembly$OnAssemblyException");
    }

    /** Names the class of the first frame that is not one of the helpers, such as a factory method. */
    public static Optional<String> maker(Throwable error, Predicate<String> helpers) {
        return of(error)
                .map(StackTraceElement::getClassName)
                .filter(helpers.negate())
                .findFirst();
    }

    /** Whether the platform threw it for a file. A channel's transfer is left out, as it may fail at a socket. */
    public static boolean comeFromAFile(Throwable error) {
        return of(error)
                .takeWhile(frame -> isIn(frame, PLATFORM))
                .anyMatch(frame -> isIn(frame, FILES)
                        || (frame.getClassName().equals("sun.nio.ch.FileChannelImpl")
                                && List.of("read", "write").contains(frame.getMethodName())));
    }

    /** Whether the first code on the stack that is not the platform's is in one of these packages. */
    public static boolean madeBy(Throwable error, String... packages) {
        return of(error)
                .filter(frame -> !isIn(frame, PLATFORM))
                .limit(1)
                .anyMatch(frame -> isIn(frame, List.of(packages)));
    }

    /** Whether any class on the stack has a name that starts with one of these. */
    public static boolean include(Throwable error, String... prefixes) {
        return of(error).anyMatch(frame -> isIn(frame, List.of(prefixes)));
    }

    private static boolean isIn(StackTraceElement frame, List<String> prefixes) {
        return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
    }
}
