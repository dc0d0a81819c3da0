package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class OrdersTest {

    @AutoClose
    private static final Shop SHOP =
            new Shop("--shipping.quota.requests=1000", "--handled.retry.max-attempts=1", "--handled.retry.budget=0");

    @Test
    void theDomainsExceptionsAreMappedByTheHandles() {
        assertThat(SHOP.get("/orders/4711").body()).hasToString("""
                {"type":"/problems/order_missing","title":"Not Found","status":404,"detail":"No order 4711","instance":"/orders/4711","code":"order_missing","id":4711}""");
        assertThat(SHOP.place("piano", "10115", 200_000))
                .extracting(Shop.Reply::status, reply -> reply.text("maxGrams"))
                .containsExactly(422, "30000");
    }

    @Test
    void theBuiltInHandlesAnswerTheRest() {
        assertThat(SHOP.place("welcome-pack", "10115", 1).text("code")).isEqualTo("already_exists");
        assertThat(SHOP.place(" ", "10115", 0).body().findValuesAsString("pointer"))
                .containsExactly("/grams", "/reference");
    }

    @Test
    void anUndeliverableOrderIsPutOnHold() {
        Shop.Reply order = SHOP.place("island", "00123", 500);
        String shipment = "/orders/" + order.text("id") + "/shipment";
        assertThat(SHOP.get(shipment).text("detail"))
                .isEqualTo("Order " + order.text("id") + " has not been shipped yet");
        Shop.Reply refusal = SHOP.ship(order);

        assertThat(refusal.text("code")).isEqualTo("undeliverable");
        assertThat(SHOP.get(shipment))
                .extracting(Shop.Reply::status, reply -> reply.text("code"))
                .containsExactly(423, "on_hold");
        assertThat(refusal.body().toString()).doesNotContain("depot");
        assertThat(SHOP.get("/orders/" + order.text("id")).text("holdReason"))
                .isEqualTo("The carrier does not serve the postcode");
    }

    @Test
    void theCarriersWaitReachesOurClient() throws InterruptedException {
        Shop.Reply order;
        Shop.Reply shipment;
        int placed = 0;
        do {
            order = SHOP.place("order-" + placed, "10115", 500);
            shipment = SHOP.ship(order);
        } while (shipment.status() == 200 && ++placed < 100);

        assertThat(shipment.status()).isEqualTo(429);
        TimeUnit.SECONDS.sleep(Long.parseLong(shipment.retryAfter().orElseThrow()));
        String trackingCode = SHOP.ship(order).text("trackingCode");
        assertThat(trackingCode).startsWith("TRK-");
        assertThat(SHOP.ship(order))
                .extracting(Shop.Reply::status, reply -> reply.text("trackingCode"))
                .containsExactly(409, trackingCode);
    }

    @Test
    void theSchemaRejectsWhatIsNoProblem() {
        assertThat(SHOP.problem.validate(JsonMapper.shared().readTree("""
                {"title":"t","status":"404","instance":"/","errors":[{"code":"c"}]}"""))).hasSize(3);
    }

    @Test
    void eachOperationListsItsProblems() {
        JsonNode paths = SHOP.get("/v3/api-docs").body().path("paths");

        assertThat(paths.at("/~1orders~1{id}/get/responses").propertyNames())
                .containsExactly("200", "400", "404", "429", "default");
        assertThat(paths.at("/~1orders/post/responses").propertyNames())
                .containsExactly("201", "400", "409", "422", "429", "default");
        assertThat(paths.at("/~1orders~1{id}~1shipment/post/responses").propertyNames())
                .containsExactly("200", "400", "404", "409", "422", "429", "default");
    }
}
