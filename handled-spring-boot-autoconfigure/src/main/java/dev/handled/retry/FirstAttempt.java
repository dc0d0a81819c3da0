package dev.handled.retry;

import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.client.ClientRequest;

/**
 * Makes a WebClient retry carry what the first attempt carried. A retry runs on another thread, where a filter that reads a
 * thread-local, such as a tenant or the security context, finds nothing or another request's value.
 */
final class FirstAttempt {

    private final Map<String, ClientRequest> sent = new ConcurrentHashMap<>();
    private volatile boolean over;

    void end() {
        over = true;
    }

    /**
     * Takes a request that has passed all filters. In a retry, it gets the headers and cookies that it had the first time.
     *
     * @throws IllegalStateException in a retry, if the filters have changed its method or URL
     */
    ClientRequest align(ClientRequest request) {
        URI url = request.url();
        String origin = LoadBalancing.isBalanced(request.attributes()) ? "" : UriParts.originOf(url);
        String target = request.method() + " " + origin + url.getRawPath() + "?" + url.getRawQuery();
        if (!over) {
            sent.put(target, request);
            return request;
        }
        ClientRequest first = sent.get(target);
        Assert.state(first != null, "A filter gave the retry another method or URL than the first attempt");
        return ClientRequest.from(request)
                .headers(headers -> {
                    headers.clear();
                    headers.addAll(first.headers());
                })
                .cookies(cookies -> {
                    cookies.clear();
                    cookies.addAll(first.cookies());
                })
                .build();
    }
}
