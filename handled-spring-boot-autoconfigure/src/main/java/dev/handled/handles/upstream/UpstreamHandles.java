package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.internal.exception.TokenServiceFailures;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.time.Clock;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.StaticListableBeanFactory;

/**
 * Registers the built-in handles for the HTTP clients, gRPC stubs and SDKs on the class path.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class UpstreamHandles {

    private UpstreamHandles() {}

    /**
     * Adds the handles.
     *
     * @param rateLimitedAs the kind that an upstream rate limit maps to: {@code RATE_LIMITED} or {@code UNAVAILABLE}
     */
    public static void addTo(HandleRegistry.Builder registry, ErrorKind rateLimitedAs, Clock clock) {
        addTo(registry, rateLimitedAs, clock, new StaticListableBeanFactory());
    }

    /** The bean factory supplies the JSON mapper with which an upstream's problem is rebuilt, if it has one. */
    public static void addTo(HandleRegistry.Builder registry, ErrorKind rateLimitedAs, Clock clock, BeanFactory beans) {
        UpstreamRule rule = UpstreamRule.of(rateLimitedAs, clock, beans);
        registry.addBuiltInIfPresent(
                "org.springframework.web.client.RestClientException",
                "rest-client",
                Problem.class,
                () -> RestClientErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "org.springframework.web.reactive.function.client.WebClientException",
                "web-client",
                Problem.class,
                () -> WebClientErrors.handle(rule));
        registry.addBuiltInIfPresent("feign.FeignException", "feign", Problem.class, () -> FeignErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "io.grpc.StatusRuntimeException", "grpc-client", Problem.class, () -> GrpcErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "software.amazon.awssdk.awscore.exception.AwsServiceException",
                "aws-sdk",
                Problem.class,
                () -> AwsErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.openai.errors.OpenAIException", "openai", Problem.class, () -> OpenAiErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.anthropic.errors.AnthropicException",
                "anthropic",
                Problem.class,
                () -> AnthropicErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.azure.core.exception.HttpResponseException",
                "azure-sdk",
                Problem.class,
                () -> AzureErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.stripe.exception.StripeException", "stripe", Problem.class, () -> StripeErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.google.cloud.BaseServiceException",
                "google-cloud",
                Problem.class,
                () -> GoogleCloudErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "com.google.genai.errors.ApiException", "google-genai", Problem.class, () -> GenAiErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "dev.langchain4j.exception.HttpException",
                "langchain4j",
                Problem.class,
                () -> LangChain4jErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "org.springframework.ai.retry.TransientAiException",
                "spring-ai",
                Problem.class,
                () -> SpringAiErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "retrofit2.HttpException", "retrofit", Problem.class, () -> RetrofitErrors.handle(rule));
        registry.addBuiltInIfPresent("okhttp3.OkHttpClient", "okhttp", Problem.class, () -> OkHttpErrors.handle());
        registry.addBuiltInIfPresent(
                "org.apache.hc.client5.http.HttpResponseException",
                "apache-http-client",
                Problem.class,
                () -> ApacheErrors.handle(rule));
        registry.addBuiltInIfPresent(
                "org.eclipse.jetty.client.HttpResponseException",
                "jetty-client",
                Problem.class,
                () -> JettyErrors.handle());
        registry.addBuiltInIfPresent(
                "reactor.netty.http.client.HttpClient",
                "reactor-netty-client",
                Problem.class,
                () -> NettyErrors.handle());
        registry.addBuiltIn("load-balancer", Problem.class, LoadBalancerErrors.handle());
        registry.addBuiltInIfPresent(
                "org.springframework.security.oauth2.core.OAuth2AuthorizationException",
                "oauth2",
                Problem.class,
                () -> Handle.on(
                        Exception.class,
                        error -> TokenServiceFailures.isUnexplained(error)
                                ? Problem.of(ErrorKind.UPSTREAM_FAILED)
                                : null));
        registry.addBuiltIn("jdk-http-client", Problem.class, JdkClientErrors.handle());
    }
}
