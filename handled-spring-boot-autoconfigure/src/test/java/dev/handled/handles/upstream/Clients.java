package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.catchThrowable;

import com.anthropic.client.AnthropicClient;
import com.anthropic.client.okhttp.AnthropicOkHttpClient;
import com.openai.client.OpenAIClient;
import com.openai.client.okhttp.OpenAIOkHttpClient;
import dev.handled.testing.App;
import feign.Feign;
import feign.Request;
import feign.RequestLine;
import feign.Retryer;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;
import reactor.netty.http.client.HttpClient;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import tools.jackson.databind.json.JsonMapper;

/** Makes one call with each real client, with its own retries off. The SDKs get dummy keys and look nothing up. */
enum Clients {
    REST_CLIENT((url, timeout) -> restClient(url, timeout).get().retrieve().body(Map.class)),
    REST_TEMPLATE(Clients::restTemplate),
    HTTP_INTERFACE(
            (url, timeout) -> HttpServiceProxyFactory.builderFor(RestClientAdapter.create(restClient(url, timeout)))
                    .build()
                    .createClient(Api.class)
                    .get()),
    WEB_CLIENT((url, timeout) -> WebClient.builder()
            .clientConnector(
                    new ReactorClientHttpConnector(HttpClient.newConnection().responseTimeout(timeout)))
            .build()
            .get()
            .uri(url)
            .retrieve()
            .bodyToMono(Map.class)
            .block()),
    FEIGN((url, timeout) -> Feign.builder()
            .retryer(Retryer.NEVER_RETRY)
            .options(new Request.Options(timeout, timeout, false))
            .decoder((response, type) ->
                    JsonMapper.shared().readValue(response.body().asInputStream(), Map.class))
            .target(Api.class, url)
            .get()),
    AWS(Clients::aws),
    OPENAI((url, timeout) -> openAi(url, timeout).models().retrieve("model")),
    ANTHROPIC((url, timeout) -> anthropic(url, timeout).models().retrieve("model"));

    interface Api {
        @GetExchange("/")
        @RequestLine("GET /")
        Map<String, Object> get();
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private final BiConsumer<String, Duration> call;

    Clients(BiConsumer<String, Duration> call) {
        this.call = call;
    }

    Throwable failure(String url, Duration timeout) {
        return Objects.requireNonNull(catchThrowable(() -> call.accept(url, timeout)), "The call succeeded");
    }

    Throwable failure(String url) {
        return failure(url, Duration.ofSeconds(30));
    }

    static OpenAIClient openAi(String url, Duration timeout) {
        return OpenAIOkHttpClient.builder()
                .baseUrl(url)
                .apiKey("dummy")
                .maxRetries(0)
                .timeout(timeout)
                .build();
    }

    static AnthropicClient anthropic(String url, Duration timeout) {
        return AnthropicOkHttpClient.builder()
                .baseUrl(url)
                .apiKey("dummy")
                .maxRetries(0)
                .timeout(timeout)
                .build();
    }

    private static RestClient restClient(String url, Duration timeout) {
        JdkClientHttpRequestFactory factory = new JdkClientHttpRequestFactory(App.CLIENT);
        factory.setReadTimeout(timeout);
        return RestClient.builder().baseUrl(url).requestFactory(factory).build();
    }

    @SuppressWarnings({"deprecation", "removal"})
    private static void restTemplate(String url, Duration timeout) {
        SimpleClientHttpRequestFactory factory = new SimpleClientHttpRequestFactory();
        factory.setReadTimeout(timeout);
        new RestTemplate(factory).getForObject(url, Map.class);
    }

    private static void aws(String url, Duration timeout) {
        try (DynamoDbClient client = DynamoDbClient.builder()
                .endpointOverride(URI.create(url))
                .region(Region.EU_WEST_1)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("dummy", "dummy")))
                .httpClientBuilder(UrlConnectionHttpClient.builder().socketTimeout(timeout))
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()))
                .build()) {
            client.listTables();
        }
    }
}
