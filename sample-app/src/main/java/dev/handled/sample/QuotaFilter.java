package dev.handled.sample;

import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.stereotype.Component;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.web.filter.OncePerRequestFilter;

/** Grants each client address a number of API requests in each period. */
@Component
class QuotaFilter extends OncePerRequestFilter {

    @ConfigurationProperties("shipping.quota")
    record Quota(long requests, Duration period) {}

    private final Quota quota;
    private final ConcurrentLruCache<String, Bucket> buckets;

    QuotaFilter(Quota quota) {
        this.quota = quota;
        this.buckets = new ConcurrentLruCache<>(
                10_000,
                address -> Bucket.builder()
                        .addLimit(limit ->
                                limit.capacity(quota.requests()).refillIntervally(quota.requests(), quota.period()))
                        .build());
    }

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        return !request.getServletPath().startsWith("/orders");
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        ConsumptionProbe probe = buckets.get(request.getRemoteAddr()).tryConsumeAndReturnRemaining(1);
        if (!probe.isConsumed()) {
            throw new QuotaException(probe, quota.requests());
        }
        chain.doFilter(request, response);
    }
}
