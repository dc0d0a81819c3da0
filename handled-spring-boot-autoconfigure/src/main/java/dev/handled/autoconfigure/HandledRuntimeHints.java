package dev.handled.autoconfigure;

import dev.handled.internal.settings.HandledProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** Registers native-image hints for the classes and fields that the starter accesses by reflection. */
final class HandledRuntimeHints implements RuntimeHintsRegistrar {

    /** The classes whose presence switches an integration on. */
    private static final List<String> PROBED = List.of(
            "ch.qos.logback.classic.Logger",
            "com.anthropic.errors.AnthropicException",
            "com.azure.core.exception.HttpResponseException",
            "com.fasterxml.jackson.databind.ObjectMapper",
            "com.google.cloud.BaseServiceException",
            "com.google.genai.errors.ApiException",
            "com.google.rpc.RetryInfo",
            "com.mongodb.MongoException",
            "com.openai.errors.OpenAIException",
            "com.stripe.exception.StripeException",
            "dev.langchain4j.exception.HttpException",
            "feign.FeignException",
            "io.github.resilience4j.bulkhead.BulkheadFullException",
            "io.github.resilience4j.circuitbreaker.CallNotPermittedException",
            "io.github.resilience4j.ratelimiter.RequestNotPermitted",
            "io.grpc.ServerInterceptor",
            "io.grpc.StatusRuntimeException",
            "io.micrometer.core.instrument.MeterRegistry",
            "io.micrometer.tracing.Tracer",
            "io.r2dbc.spi.R2dbcException",
            "jakarta.persistence.PersistenceException",
            "jakarta.servlet.ServletException",
            "jakarta.validation.ConstraintViolationException",
            "java.sql.SQLException",
            "kotlin.reflect.full.KClasses",
            "org.apache.hc.client5.http.HttpResponseException",
            "org.apache.logging.log4j.core.Logger",
            "org.apache.tomcat.util.http.InvalidParameterException",
            "org.eclipse.jetty.client.HttpResponseException",
            "org.eclipse.jetty.http.HttpException",
            "org.slf4j.MDC",
            "org.springframework.ai.retry.TransientAiException",
            "org.springframework.ai.tool.ToolCallback",
            "org.springframework.boot.web.server.AbstractConfigurableWebServerFactory",
            "org.springframework.cloud.gateway.server.mvc.handler.ProxyExchange",
            "org.springframework.cloud.stream.binder.kafka.KafkaMessageChannelBinder",
            "org.springframework.jdbc.datasource.ConnectionHolder",
            "org.springframework.dao.DataAccessException",
            "org.springframework.http.HttpStatusCode",
            "org.springframework.security.core.AuthenticationException",
            "org.springframework.security.oauth2.core.OAuth2AuthorizationException",
            "org.springframework.security.web.firewall.RequestRejectedException",
            "org.springframework.transaction.interceptor.TransactionInterceptor",
            "org.springframework.web.ErrorResponse",
            "org.springframework.web.bind.annotation.ResponseStatus",
            "org.springframework.web.client.RestClientException",
            "org.springframework.web.reactive.function.client.WebClientException",
            "reactor.core.Exceptions",
            "reactor.netty.http.client.HttpClient",
            "retrofit2.HttpException",
            "okhttp3.OkHttpClient",
            "software.amazon.awssdk.awscore.exception.AwsServiceException",
            "tools.jackson.core.json.JsonFactory",
            "tools.jackson.databind.json.JsonMapper");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        for (Class<?> settings : HandledProperties.class.getNestMembers()) {
            hints.reflection().registerType(settings, MemberCategory.ACCESS_DECLARED_FIELDS);
        }
        PROBED.forEach(name -> hints.reflection().registerTypeIfPresent(loader, name));
        for (String stack : List.of("org.springframework.web.accept.", "org.springframework.web.reactive.accept.")) {
            for (String name : List.of(
                    "DefaultApiVersionStrategy",
                    "HeaderApiVersionResolver",
                    "QueryApiVersionResolver",
                    "MediaTypeParamApiVersionResolver")) {
                hints.reflection().registerTypeIfPresent(loader, stack + name, MemberCategory.ACCESS_DECLARED_FIELDS);
            }
        }
        for (String name : List.of(
                "org.apache.catalina.connector.ResponseFacade",
                "org.springframework.security.web.server.WebFilterChainProxy",
                "org.springframework.security.web.server.DelegatingServerAuthenticationEntryPoint",
                "org.springframework.security.web.server.authentication.ServerAuthenticationEntryPointFailureHandler",
                "org.springframework.web.client.DefaultRestClientBuilder",
                "org.springframework.security.web.server.authentication.AuthenticationWebFilter",
                "io.github.resilience4j.circuitbreaker.internal.CircuitBreakerStateMachine",
                "io.github.resilience4j.circuitbreaker.internal.CircuitBreakerStateMachine$OpenState")) {
            hints.reflection().registerTypeIfPresent(loader, name, MemberCategory.ACCESS_DECLARED_FIELDS);
        }
    }
}
