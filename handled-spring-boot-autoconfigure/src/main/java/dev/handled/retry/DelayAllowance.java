package dev.handled.retry;

import java.time.Duration;

/** A time that the delays of several calls share. A WebClient call continues on other threads, so it is thread-safe. */
class DelayAllowance implements DelayLimit {

    private Duration left;

    DelayAllowance(Duration total) {
        this.left = total;
    }

    @Override
    public synchronized boolean tryWait(Duration delay) {
        if (delay.compareTo(left) > 0) {
            return false;
        }
        left = left.minus(delay);
        return true;
    }
}
