package dev.handled.retry;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The retry delays that have not passed yet, by a salted hash of their key. */
final class HoldBackStore {

    /**
     * What is left of a retry delay.
     *
     * @param status 429 or 503
     */
    record Remaining(int status, Duration left, Duration whole) {}

    record Hold(int status, long end, Duration whole) {

        @Nullable
        Remaining remainingAt(long now) {
            return end - now > 0 ? new Remaining(status, Duration.ofNanos(end - now), whole) : null;
        }
    }

    static final int MOST = 10_000;

    private static final Duration FOREVER = Duration.ofSeconds(Integer.MAX_VALUE);

    private final Map<String, Hold> running = new ConcurrentHashMap<>();
    private final byte[] salt = new byte[16];
    private final Duration longest;
    private final LongSupplier nanos;
    private volatile long lastEnd;

    HoldBackStore(Duration longest, LongSupplier nanos) {
        this.longest = longest.compareTo(FOREVER) < 0 ? longest : FOREVER;
        this.nanos = nanos;
        this.lastEnd = nanos.getAsLong();
        new SecureRandom().nextBytes(salt);
    }

    /** The key is not computed while there is no hold. */
    @Nullable
    Remaining remainingFor(Supplier<String> key) {
        Hold hold = lastEnd - nanos.getAsLong() > 0 ? running.get(hash(key.get())) : null;
        return hold != null ? hold.remainingAt(nanos.getAsLong()) : null;
    }

    /** Of two holds for one key, the later end counts. When the store is full, the holds that end first are evicted. */
    void start(String key, int status, Duration delay) {
        Duration whole = delay.compareTo(longest) < 0 ? delay : longest;
        String hash = hash(key);
        synchronized (running) {
            long now = nanos.getAsLong();
            if (running.size() >= MOST) {
                long soon = running.values().stream()
                        .mapToLong(hold -> hold.end() - now)
                        .sorted()
                        .skip(MOST / 10)
                        .findFirst()
                        .orElseThrow();
                running.values().removeIf(hold -> hold.end() - now <= Math.max(soon, 0));
            }
            Hold hold = running.merge(
                    hash,
                    new Hold(status, now + whole.toNanos(), whole),
                    (old, added) -> added.end() - old.end() > 0 ? added : old);
            if (hold.end() - lastEnd > 0) {
                lastEnd = hold.end();
            }
        }
    }

    void clear() {
        running.clear();
    }

    private String hash(String key) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(salt);
            return HexFormat.of().formatHex(digest.digest(key.getBytes(StandardCharsets.UTF_8)), 0, 16);
        } catch (NoSuchAlgorithmException everyJdkHasIt) {
            throw new IllegalStateException(everyJdkHasIt);
        }
    }
}
