package dev.handled.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.test.web.reactive.server.MockServerConfigurer;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.util.Assert;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;

/**
 * Gives a standalone controller test the same error responses as production.
 *
 * <pre>{@code
 * MockMvc mvc = MockMvcBuilders.standaloneSetup(new OrderController())
 *         .apply(StandaloneProblems.of(OrderErrorsConfiguration.class))
 *         .build();
 * }</pre>
 *
 * <p>With MockMvc, apply it before adding any filter. It also works with {@code WebTestClient.bindToController} and
 * {@code bindToRouterFunction}. Instances are immutable and can be shared between tests.
 *
 * <p>The test's own JSON mapper is not a bean, so it does not refuse to write an exception in a nested {@code Err}.
 *
 * @since 0.2.0
 */
public final class StandaloneProblems implements MockMvcConfigurer, MockServerConfigurer {

    private final StandaloneBeans parts;

    private StandaloneProblems(StandaloneBeans parts) {
        this.parts = parts;
    }

    /**
     * Takes what the application declares as beans, in order: handles, customizers, a format, a message source, or
     * configuration classes that declare them. The built-in handles are always there.
     */
    public static StandaloneProblems of(Object... beans) {
        Assert.noNullElements(beans, "'beans' must not hold null");
        return new StandaloneProblems(new StandaloneBeans(List.of(beans), Map.of()));
    }

    /** Returns a copy with one more setting, such as {@code handled.type-base-uri}. */
    public StandaloneProblems setting(String key, String value) {
        Map<String, Object> settings = new HashMap<>(parts.settings());
        settings.put(key, value);
        return new StandaloneProblems(new StandaloneBeans(parts.beans(), Map.copyOf(settings)));
    }

    @Override
    public void afterConfigurerAdded(ConfigurableMockMvcBuilder<?> builder) {
        ServletSetup.applyTo(builder, parts);
    }

    @Override
    public void afterConfigureAdded(WebTestClient.MockServerSpec<?> server) {
        ReactiveSetup.addResults(server, parts);
    }

    @Override
    public void beforeServerCreated(WebHttpHandlerBuilder builder) {
        ReactiveSetup.addErrors(builder, parts);
    }
}
