package dev.handled.retry;

import java.io.IOException;
import org.apache.hc.client5.http.impl.DefaultHttpRequestRetryStrategy;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;

/** Turns off Apache HttpClient's own retries of a 429 or 503, but only for requests that have a client policy. */
final class ApacheRetryStrategy extends DefaultHttpRequestRetryStrategy {

    /** Returns what RestClient would choose by itself, but with this strategy. */
    public static ClientHttpRequestFactory defaultFactory() {
        return new HttpComponentsClientHttpRequestFactory(HttpClients.custom()
                .useSystemProperties()
                .setRetryStrategy(new ApacheRetryStrategy())
                .build());
    }

    @Override
    public boolean retryRequest(HttpRequest request, IOException failure, int count, HttpContext context) {
        return policyOf(context) != ActivePolicy.RETRIED && super.retryRequest(request, failure, count, context);
    }

    @Override
    public boolean retryRequest(HttpResponse response, int count, HttpContext context) {
        return policyOf(context) == null && super.retryRequest(response, count, context);
    }

    private static @Nullable ActivePolicy policyOf(HttpContext context) {
        return context.getAttribute(ActivePolicy.ATTRIBUTE) instanceof ActivePolicy policy
                ? policy
                : ActivePolicy.ON_THIS_THREAD.get();
    }
}
