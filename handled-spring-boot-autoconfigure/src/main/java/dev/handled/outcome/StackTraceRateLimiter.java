package dev.handled.outcome;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentLruCache;

/** Counts how often each failure was logged with its stack trace, so that one repeated bug does not fill the disk. */
final class StackTraceRateLimiter {

    /** The cache size. A failure that was evicted gets its stack trace again. */
    private static final int REMEMBERED = 1_000;

    static final int MAX_EXCEPTIONS = 100_000;
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private final int perMinute;
    private final LongSupplier nanos;
    private final ConcurrentLruCache<Long, Minute> minutes =
            new ConcurrentLruCache<>(REMEMBERED, fingerprint -> new Minute());

    /** A negative limit means no limit. */
    StackTraceRateLimiter(int perMinute, LongSupplier nanos) {
        this.perMinute = perMinute;
        this.nanos = nanos;
    }

    /**
     * Returns the id of an earlier entry with this failure's trace, or null if the current entry should have the trace.
     */
    @Nullable
    String earlierEntry(String code, List<Throwable> failures, String id) {
        if (!areLimited()) {
            return null;
        }
        long fingerprint = fingerprint(code, failures);
        minutes.get(fingerprint); // threads that race to add an entry each get their own, but only one is kept
        return minutes.get(fingerprint).admit(id);
    }

    boolean areLimited() {
        return perMinute >= 0;
    }

    /**
     * Hashes all the frames, since one library's line may throw for many callers. Reflection frames are left out,
     * because they change as the JVM warms up. The code distinguishes failures that have no stack trace.
     */
    private static long fingerprint(String code, List<Throwable> failures) {
        long hash = code.hashCode();
        Set<Long> seen = new HashSet<>();
        for (Throwable failure : failures) {
            for (Throwable exception : LogSafeThrowables.shownBy(failure, MAX_EXCEPTIONS)) {
                long own = signatureOf(exception);
                hash += seen.add(own) ? mix(0, own) : 0; // a sum, as parallel work fails in any order
            }
        }
        return hash;
    }

    /**
     * Hashes an exception's type and frames. Each frame counts once, so the depth of a recursion makes no difference.
     */
    static long signatureOf(Throwable exception) {
        long hash = exception.getClass().getName().hashCode();
        StackTraceElement[] frames = LogSafeThrowables.framesOf(exception);
        Set<Long> seen = new HashSet<>(2 * frames.length);
        for (StackTraceElement frame : frames) {
            String type = frame.getClassName();
            long own = mix(mix(mix(0, type.hashCode()), frame.getMethodName().hashCode()), frame.getLineNumber());
            if (!type.startsWith("jdk.internal.reflect.") && seen.add(own)) {
                hash = mix(hash, own);
            }
        }
        return hash;
    }

    private static long mix(long hash, long more) {
        return Long.rotateLeft((hash ^ more) * 0x9E3779B97F4A7C15L, 29);
    }

    private final class Minute {

        private long start;
        private int traced;
        private String lastId = "";

        synchronized @Nullable String admit(String id) {
            long now = nanos.getAsLong();
            if (traced == 0 || now - start >= MINUTE) {
                start = now;
                traced = 0;
            }
            if (traced == perMinute) {
                return lastId;
            }
            traced++;
            lastId = id;
            return null;
        }
    }
}
