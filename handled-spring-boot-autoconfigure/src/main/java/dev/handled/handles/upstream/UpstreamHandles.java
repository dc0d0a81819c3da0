package dev.handled.handles.upstream;

import dev.handled.HandleRegistry;
import dev.handled.internal.Integrations;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.time.Clock;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Adds the handles of this package whose clients are present.
 *
 * <p>This is plumbing, which an application has no need to call. It stays for compatibility.
 */
public final class UpstreamHandles {

    private UpstreamHandles() {}

    /**
     * Adds the handles.
     *
     * @param rateLimitedAs what an upstream's rate limit is to our caller: {@code RATE_LIMITED} or {@code UNAVAILABLE}
     */
    public static void addTo(HandleRegistry.Builder registry, ErrorKind rateLimitedAs, Clock clock) {
        addTo(registry, rateLimitedAs, clock, new StaticListableBeanFactory());
    }

    /** The bean factory supplies the JSON mapper with which an upstream's problem is rebuilt, if it has one. */
    public static void addTo(HandleRegistry.Builder registry, ErrorKind rateLimitedAs, Clock clock, BeanFactory beans) {
        UpstreamRule rule = new UpstreamRule(rateLimitedAs, clock, beans);
        ClassLoader loader = UpstreamHandles.class.getClassLoader();
        if (ClassUtils.isPresent("org.springframework.web.client.RestClientException", loader)) {
            Integrations.add(registry, "rest-client", Problem.class, () -> RestClientErrors.handle(rule));
        }
        if (ClassUtils.isPresent("org.springframework.web.reactive.function.client.WebClientException", loader)) {
            Integrations.add(registry, "web-client", Problem.class, () -> WebClientErrors.handle(rule));
        }
        if (ClassUtils.isPresent("feign.FeignException", loader)) {
            Integrations.add(registry, "feign", Problem.class, () -> FeignErrors.handle(rule));
        }
        if (ClassUtils.isPresent("io.grpc.StatusRuntimeException", loader)) {
            Integrations.add(registry, "grpc-client", Problem.class, () -> GrpcErrors.handle(rule));
        }
        if (ClassUtils.isPresent("software.amazon.awssdk.awscore.exception.AwsServiceException", loader)) {
            Integrations.add(registry, "aws-sdk", Problem.class, () -> AwsErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.openai.errors.OpenAIException", loader)) {
            Integrations.add(registry, "openai", Problem.class, () -> OpenAiErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.anthropic.errors.AnthropicException", loader)) {
            Integrations.add(registry, "anthropic", Problem.class, () -> AnthropicErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.azure.core.exception.HttpResponseException", loader)) {
            Integrations.add(registry, "azure-sdk", Problem.class, () -> AzureErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.stripe.exception.StripeException", loader)) {
            Integrations.add(registry, "stripe", Problem.class, () -> StripeErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.google.cloud.BaseServiceException", loader)) {
            Integrations.add(registry, "google-cloud", Problem.class, () -> GoogleCloudErrors.handle(rule));
        }
        if (ClassUtils.isPresent("com.google.genai.errors.ApiException", loader)) {
            Integrations.add(registry, "google-genai", Problem.class, () -> GenAiErrors.handle(rule));
        }
        if (ClassUtils.isPresent("dev.langchain4j.exception.HttpException", loader)) {
            Integrations.add(registry, "langchain4j", Problem.class, () -> LangChain4jErrors.handle(rule));
        }
        if (ClassUtils.isPresent("org.springframework.ai.retry.TransientAiException", loader)) {
            Integrations.add(registry, "spring-ai", Problem.class, () -> SpringAiErrors.handle(rule));
        }
        if (ClassUtils.isPresent("retrofit2.HttpException", loader)) {
            Integrations.add(registry, "retrofit", Problem.class, () -> RetrofitErrors.handle(rule));
        }
        if (ClassUtils.isPresent("okhttp3.OkHttpClient", loader)) {
            Integrations.add(registry, "okhttp", Problem.class, () -> OkHttpErrors.handle());
        }
        if (ClassUtils.isPresent("org.apache.hc.client5.http.HttpResponseException", loader)) {
            Integrations.add(registry, "apache-http-client", Problem.class, () -> ApacheErrors.handle(rule));
        }
        if (ClassUtils.isPresent("org.eclipse.jetty.client.HttpResponseException", loader)) {
            Integrations.add(registry, "jetty-client", Problem.class, () -> JettyErrors.handle());
        }
        if (ClassUtils.isPresent("reactor.netty.http.client.HttpClient", loader)) {
            Integrations.add(registry, "reactor-netty-client", Problem.class, () -> NettyErrors.handle());
        }
        Integrations.add(registry, "jdk-http-client", Problem.class, () -> JdkClientErrors.handle());
    }
}
