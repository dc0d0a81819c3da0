package dev.handled.handles.upstream;

import dev.handled.HandleRegistry;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.time.Clock;
import org.springframework.util.ClassUtils;

/** Adds the handles of this package whose clients are present. */
public final class UpstreamHandles {

    private UpstreamHandles() {}

    /**
     * Adds the handles.
     *
     * @param rateLimitedAs what an upstream's rate limit is to our caller: {@code RATE_LIMITED} or {@code UNAVAILABLE}
     */
    public static void addTo(HandleRegistry.Builder registry, ErrorKind rateLimitedAs, Clock clock) {
        UpstreamRule rule = new UpstreamRule(rateLimitedAs, clock);
        ClassLoader loader = UpstreamHandles.class.getClassLoader();
        if (ClassUtils.isPresent("org.springframework.web.client.RestClientException", loader)) {
            registry.addBuiltIn("rest-client", Problem.class, RestClientErrors.handle(rule));
        }
        if (ClassUtils.isPresent("org.springframework.web.reactive.function.client.WebClientException", loader)) {
            registry.addBuiltIn("web-client", Problem.class, WebClientErrors.handle(rule));
        }
        if (ClassUtils.isPresent("feign.FeignException", loader)) {
            registry.addBuiltIn("feign", Problem.class, FeignErrors.handle(rule));
        }
        if (ClassUtils.isPresent("io.grpc.StatusRuntimeException", loader)) {
            registry.addBuiltIn("grpc-client", Problem.class, GrpcErrors.handle(rule));
        }
        if (ClassUtils.isPresent("software.amazon.awssdk.awscore.exception.AwsServiceException", loader)) {
            registry.addBuiltIn("aws-sdk", Problem.class, AwsErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.openai.errors.OpenAIException", loader)) {
            registry.addBuiltIn("openai", Problem.class, OpenAiErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.anthropic.errors.AnthropicException", loader)) {
            registry.addBuiltIn("anthropic", Problem.class, AnthropicErrors.handle(rule));
        }
        registry.addBuiltIn("jdk-http-client", Problem.class, JdkClientErrors.handle());
    }
}
