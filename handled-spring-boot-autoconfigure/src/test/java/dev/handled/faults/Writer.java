package dev.handled.faults;

import static org.assertj.core.api.Assertions.catchThrowable;

import com.anthropic.client.okhttp.AnthropicOkHttpClient;
import com.anthropic.models.messages.MessageCreateParams;
import com.azure.core.annotation.ExpectedResponses;
import com.azure.core.annotation.Host;
import com.azure.core.annotation.HostParam;
import com.azure.core.annotation.Post;
import com.azure.core.annotation.ServiceInterface;
import com.azure.core.http.HttpPipelineBuilder;
import com.azure.core.http.netty.NettyAsyncHttpClientBuilder;
import com.azure.core.http.rest.RestProxy;
import com.google.cloud.NoCredentials;
import com.google.cloud.ServiceOptions;
import com.google.cloud.http.HttpTransportOptions;
import com.google.cloud.storage.BucketInfo;
import com.google.cloud.storage.StorageOptions;
import com.google.genai.Client;
import com.google.genai.types.HttpOptions;
import com.google.genai.types.HttpRetryOptions;
import com.openai.client.okhttp.OpenAIOkHttpClient;
import com.openai.models.chat.completions.ChatCompletionCreateParams;
import com.stripe.StripeClient;
import dev.langchain4j.model.ollama.OllamaChatModel;
import feign.Feign;
import feign.Request;
import feign.RequestLine;
import feign.Retryer;
import io.netty.channel.ChannelOption;
import io.netty.resolver.DefaultAddressResolverGroup;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import okhttp3.OkHttpClient;
import okhttp3.ResponseBody;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManagerBuilder;
import org.apache.hc.core5.http.io.entity.StringEntity;
import org.apache.hc.core5.util.Timeout;
import org.springframework.ai.ollama.api.OllamaApi;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.http.client.reactive.HttpComponentsClientHttpConnector;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.http.client.reactive.JettyClientHttpConnector;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.netty.http.client.HttpClient;
import retrofit2.Call;
import retrofit2.HttpException;
import retrofit2.Response;
import retrofit2.Retrofit;
import retrofit2.http.POST;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.http.nio.netty.NettyNioAsyncHttpClient;
import software.amazon.awssdk.http.nio.netty.SdkEventLoopGroup;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.dynamodb.DynamoDbAsyncClient;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import tools.jackson.databind.json.JsonMapper;

/** Makes one POST with each real client, with its own retries off. The SDKs get dummy keys and look nothing up. */
@SuppressWarnings("ImmutableEnumChecker")
enum Writer {
    REST_CLIENT_ON_JDK((url, timeout) -> {
        JdkClientHttpRequestFactory factory = new JdkClientHttpRequestFactory(jdk(timeout));
        factory.setReadTimeout(timeout.multipliedBy(2));
        rest(factory, url);
    }),
    REST_CLIENT_ON_URL_CONNECTION((url, timeout) -> {
        SimpleClientHttpRequestFactory factory = new SimpleClientHttpRequestFactory();
        factory.setConnectTimeout(timeout);
        factory.setReadTimeout(timeout);
        rest(factory, url);
    }),
    REST_CLIENT_ON_APACHE((url, timeout) -> {
        try (CloseableHttpClient client = apache(timeout)) {
            rest(new HttpComponentsClientHttpRequestFactory(client), url);
        }
    }),
    REST_CLIENT_ON_JETTY((url, timeout) -> onJetty(timeout, client -> {
        JettyClientHttpRequestFactory factory = new JettyClientHttpRequestFactory(client);
        factory.setReadTimeout(timeout.multipliedBy(2));
        rest(factory, url);
    })),
    REST_CLIENT_ON_REACTOR((url, timeout) -> rest(new ReactorClientHttpRequestFactory(reactor(timeout)), url)),
    WEB_CLIENT_ON_REACTOR((url, timeout) -> web(new ReactorClientHttpConnector(reactor(timeout)), url, timeout)),
    WEB_CLIENT_ON_JDK((url, timeout) -> web(new JdkClientHttpConnector(jdk(timeout)), url, timeout)),
    WEB_CLIENT_ON_JETTY(
            (url, timeout) -> onJetty(timeout, client -> web(new JettyClientHttpConnector(client), url, timeout))),
    WEB_CLIENT_ON_APACHE((url, timeout) -> {
        try (CloseableHttpAsyncClient client = HttpAsyncClients.custom()
                .disableAutomaticRetries()
                .setConnectionManager(PoolingAsyncClientConnectionManagerBuilder.create()
                        .setDefaultConnectionConfig(limits(timeout))
                        .build())
                .build()) {
            web(new HttpComponentsClientHttpConnector(client), url, timeout);
        }
    }),
    FEIGN((url, timeout) -> Feign.builder()
            .retryer(Retryer.NEVER_RETRY)
            .options(new Request.Options(timeout, timeout, false))
            .decoder((response, type) ->
                    JsonMapper.shared().readValue(response.body().asInputStream(), Map.class))
            .target(Api.class, url)
            .feign("{}")),
    JDK((url, timeout) -> jdk(timeout)
            .sendAsync(
                    HttpRequest.newBuilder(URI.create(url))
                            .POST(HttpRequest.BodyPublishers.ofString("{}"))
                            .build(),
                    HttpResponse.BodyHandlers.ofString())
            .get(bodyTimeoutMillis(timeout), TimeUnit.MILLISECONDS)),
    APACHE((url, timeout) -> {
        try (CloseableHttpClient client = apache(timeout)) {
            HttpPost post = new HttpPost(url);
            post.setEntity(new StringEntity("{}"));
            client.execute(post, new BasicHttpClientResponseHandler());
        }
    }),
    RETROFIT((url, timeout) -> {
        Response<ResponseBody> response = new Retrofit.Builder()
                .baseUrl(url)
                .client(new OkHttpClient.Builder()
                        .retryOnConnectionFailure(false)
                        .connectTimeout(timeout)
                        .readTimeout(timeout)
                        .build())
                .build()
                .create(RetrofitApi.class)
                .retrofit()
                .execute();
        if (!response.isSuccessful()) {
            throw new HttpException(response); // as Retrofit's adapters and suspending functions do
        }
    }),
    AWS((url, timeout) -> {
        try (DynamoDbClient client = aws(DynamoDbClient.builder(), url)
                .httpClientBuilder(
                        Apache5HttpClient.builder().connectionTimeout(timeout).socketTimeout(timeout))
                .build()) {
            client.listTables();
        }
    }),
    AWS_ASYNC((url, timeout) -> {
        try (DynamoDbAsyncClient client = aws(DynamoDbAsyncClient.builder(), url)
                .httpClientBuilder(NettyNioAsyncHttpClient.builder()
                        .eventLoopGroup(Shared.AWS_LOOPS)
                        .connectionTimeout(timeout)
                        .readTimeout(timeout))
                .build()) {
            client.listTables().join();
        }
    }),
    OPENAI((url, timeout) -> OpenAIOkHttpClient.builder()
            .baseUrl(url)
            .apiKey("dummy")
            .maxRetries(0)
            .timeout(com.openai.core.Timeout.builder()
                    .connect(timeout)
                    .request(timeout.multipliedBy(2))
                    .build())
            .build()
            .chat()
            .completions()
            .create(ChatCompletionCreateParams.builder()
                    .model("model")
                    .addUserMessage("hi")
                    .build())),
    ANTHROPIC((url, timeout) -> AnthropicOkHttpClient.builder()
            .baseUrl(url)
            .apiKey("dummy")
            .maxRetries(0)
            .timeout(com.anthropic.core.Timeout.builder()
                    .connect(timeout)
                    .request(timeout.multipliedBy(2))
                    .build())
            .build()
            .messages()
            .create(MessageCreateParams.builder()
                    .model("model")
                    .maxTokens(1)
                    .addUserMessage("hi")
                    .build())),
    AZURE((url, timeout) -> RestProxy.create(
                    AzureApi.class,
                    new HttpPipelineBuilder()
                            .httpClient(new NettyAsyncHttpClientBuilder(reactor(timeout))
                                    .connectTimeout(timeout)
                                    .responseTimeout(timeout)
                                    .readTimeout(timeout)
                                    .build())
                            .build())
            .post(url)),
    STRIPE((url, timeout) -> StripeClient.builder()
            .setApiKey("dummy")
            .setApiBase(url)
            .setMaxNetworkRetries(0)
            .setConnectTimeout((int) timeout.toMillis())
            .setReadTimeout((int) timeout.toMillis())
            .build()
            .v1()
            .customers()
            .create()),
    GOOGLE_STORAGE((url, timeout) -> StorageOptions.http()
            .setHost(url)
            .setProjectId("dummy")
            .setCredentials(NoCredentials.getInstance())
            .setRetrySettings(ServiceOptions.getNoRetrySettings())
            .setTransportOptions(HttpTransportOptions.newBuilder()
                    .setConnectTimeout((int) timeout.toMillis())
                    .setReadTimeout((int) timeout.toMillis())
                    .build())
            .build()
            .getService()
            .create(BucketInfo.of("bucket"))),
    GOOGLE_GENAI((url, timeout) -> {
        try (Client client = Client.builder()
                .apiKey("dummy")
                .vertexAI(false)
                .httpOptions(HttpOptions.builder()
                        .baseUrl(url)
                        .timeout((int) timeout.toMillis())
                        .retryOptions(HttpRetryOptions.builder().attempts(1))
                        .build())
                .build()) {
            client.models.generateContent("model", "hi", null);
        }
    }),
    LANGCHAIN4J((url, timeout) -> {
        OllamaChatModel model = OllamaChatModel.builder()
                .baseUrl(url)
                .modelName("model")
                .maxRetries(0)
                .timeout(timeout)
                .build();
        // Its timeout ends with the headers.
        CompletableFuture.supplyAsync(() -> model.chat("hi"), task -> new Thread(task).start())
                .get(bodyTimeoutMillis(timeout), TimeUnit.MILLISECONDS);
    }),
    SPRING_AI((url, timeout) -> {
        try (CloseableHttpClient client = apache(timeout)) {
            OllamaApi.builder()
                    .baseUrl(url)
                    .restClientBuilder(
                            RestClient.builder().requestFactory(new HttpComponentsClientHttpRequestFactory(client)))
                    .build()
                    .chat(OllamaApi.ChatRequest.builder("model").build());
        }
    });

    /** A reply that every one of them can read. */
    static final String REPLY = """
            {"id":"1","name":"bucket","model":"model","message":{"role":"assistant","content":"hi"},"done":true}""";

    private interface Action {
        void post(String url, Duration timeout) throws Exception;
    }

    interface Api {
        @RequestLine("POST /")
        Map<String, Object> feign(String body);
    }

    interface RetrofitApi {

        @POST("/")
        Call<ResponseBody> retrofit();
    }

    @Host("{url}")
    @ServiceInterface(name = "dummy")
    public interface AzureApi {
        @Post("/")
        @ExpectedResponses(200)
        Map<String, Object> post(@HostParam("url") String url);
    }

    /** A client that owns its event loops takes seconds to close. */
    private static final class Shared {
        static final SdkEventLoopGroup AWS_LOOPS =
                SdkEventLoopGroup.builder().numberOfThreads(2).build();
    }

    private final Action action;

    Writer(Action action) {
        this.action = action;
    }

    /** For clients whose own timeout ends with the headers. The margin lets that one fire first, also on a busy machine. */
    private static long bodyTimeoutMillis(Duration timeout) {
        return timeout.plusSeconds(8).toMillis();
    }

    void post(String url, Duration timeout) throws Exception {
        action.post(url, timeout);
    }

    Throwable failure(String url, Duration timeout) {
        return Objects.requireNonNull(catchThrowable(() -> post(url, timeout)), "The call succeeded");
    }

    static <B extends AwsClientBuilder<B, ?>> B aws(B builder, String url) {
        return builder.endpointOverride(URI.create(url))
                .region(Region.EU_WEST_1)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("dummy", "dummy")))
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()));
    }

    private static void rest(ClientHttpRequestFactory factory, String url) {
        RestClient.builder()
                .requestFactory(factory)
                .build()
                .post()
                .uri(url)
                .body("{}")
                .retrieve()
                .body(Map.class);
    }

    private static void web(ClientHttpConnector connector, String url, Duration timeout) {
        WebClient.builder()
                .clientConnector(connector)
                .build()
                .post()
                .uri(url)
                .bodyValue("{}")
                .retrieve()
                .bodyToMono(Map.class)
                .timeout(timeout.multipliedBy(3))
                .block();
    }

    private static java.net.http.HttpClient jdk(Duration timeout) {
        return java.net.http.HttpClient.newBuilder()
                .version(java.net.http.HttpClient.Version.HTTP_1_1)
                .connectTimeout(timeout)
                .build();
    }

    private static HttpClient reactor(Duration timeout) {
        return HttpClient.newConnection()
                .resolver(DefaultAddressResolverGroup.INSTANCE)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) timeout.toMillis())
                .responseTimeout(timeout);
    }

    private static ConnectionConfig limits(Duration timeout) {
        return ConnectionConfig.custom()
                .setConnectTimeout(Timeout.of(timeout))
                .setSocketTimeout(Timeout.of(timeout))
                .build();
    }

    private static CloseableHttpClient apache(Duration timeout) {
        return HttpClients.custom()
                .disableAutomaticRetries()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDefaultConnectionConfig(limits(timeout))
                        .build())
                .build();
    }

    private static void onJetty(Duration timeout, Consumer<org.eclipse.jetty.client.HttpClient> use) throws Exception {
        try (var client = new org.eclipse.jetty.client.HttpClient()) {
            client.setConnectTimeout(timeout.toMillis());
            client.start();
            use.accept(client);
        }
    }
}
