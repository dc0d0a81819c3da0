package dev.handled.retry;

import java.lang.reflect.Method;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Limits the request threads that sleep for each origin, so that one service's outage leaves threads for other routes. */
final class WaitingThreads {

    private static final @Nullable Method IS_VIRTUAL = ClassUtils.getMethodIfAvailable(Thread.class, "isVirtual");

    private record Wait(String origin, long endNanos) {}

    private final int max;

    /** Holds at most one running wait for each thread. */
    private final List<Wait> waits = new ArrayList<>();

    WaitingThreads(int max) {
        this.max = max;
    }

    /** Returns the limit for a call that sleeps on the current thread. */
    DelayLimit limitFor(URI uri) {
        return delay -> isVirtual() || tryWait(UriParts.originOf(uri), delay);
    }

    private synchronized boolean tryWait(String origin, Duration delay) {
        long now = System.nanoTime();
        waits.removeIf(wait -> now - wait.endNanos() >= 0);
        if (waits.stream().filter(wait -> wait.origin().equals(origin)).count() >= max) {
            return false;
        }
        waits.add(new Wait(origin, now + delay.toNanos()));
        return true;
    }

    private static boolean isVirtual() {
        return IS_VIRTUAL != null
                && Boolean.TRUE.equals(ReflectionUtils.invokeMethod(IS_VIRTUAL, Thread.currentThread()));
    }
}
