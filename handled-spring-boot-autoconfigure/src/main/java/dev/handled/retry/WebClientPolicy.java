package dev.handled.retry;

import java.util.function.Consumer;
import org.springframework.util.Assert;
import org.springframework.web.reactive.function.client.WebClient;

/**
 * Adds a {@link ClientPolicy} to a WebClient, and so to the HTTP interfaces on top of it:
 *
 * <pre>{@code
 * WebClient client = WebClient.builder().apply(WebClientPolicy.of(policy)).build();
 * }</pre>
 *
 * @since 0.2.0
 */
public final class WebClientPolicy {

    private WebClientPolicy() {}

    /** Returns the argument for the builder's {@code apply}. A body that is a stream is never sent again. */
    public static Consumer<WebClient.Builder> of(ClientPolicy policy) {
        Assert.notNull(policy, "'policy' must not be null");
        return builder -> builder.filters(others -> {
            others.removeIf(ClientPolicyFilter.class::isInstance);
            others.add(0, new ClientPolicyFilter(policy, null));
        });
    }
}
