package dev.handled.sample.orders;

import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.sample.carrier.Carrier;
import dev.handled.sample.orders.OrderException.AlreadyShipped;
import dev.handled.sample.orders.OrderException.OrderMissing;
import dev.handled.sample.orders.OrderException.TooHeavy;
import dev.handled.sample.orders.OrderException.Undeliverable;
import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class OrderService {

    private static final int MAX_GRAMS = 30_000;

    private final OrderRepository orders;
    private final Carrier carrier;
    private final HandleRegistry registry;

    OrderService(OrderRepository orders, Carrier carrier, HandleRegistry registry) {
        this.orders = orders;
        this.carrier = carrier;
        this.registry = registry;
    }

    List<Order> latest() {
        return orders.latest();
    }

    Order get(long id) {
        return orders.find(id).orElseThrow(() -> new OrderMissing(id));
    }

    String trackingCode(long id) {
        Order order = get(id);
        if (order.trackingCode() == null) {
            throw new ParcelException(order.holdReason() != null ? ParcelError.ON_HOLD : ParcelError.NOT_SHIPPED, id);
        }
        return order.trackingCode();
    }

    Order place(NewOrder order) {
        if (order.grams() > MAX_GRAMS) {
            throw new TooHeavy(order.grams(), MAX_GRAMS);
        }
        return orders.insert(order);
    }

    /** The carrier's failure is returned and not thrown, so the transaction commits the hold. */
    @Transactional
    Result<Order, Exception> ship(long id) {
        Order order = orders.lock(id).orElseThrow(() -> new OrderMissing(id));
        if (order.trackingCode() != null) {
            throw new AlreadyShipped(order.trackingCode());
        }
        Result<String, Exception> label = Result.of(() -> carrier.buyLabel(order.postcode(), order.grams()));
        return label.mapErr(failure -> holdIfUndeliverable(id, failure)).map(trackingCode -> {
            orders.markShipped(id, trackingCode);
            return get(id);
        });
    }

    private Exception holdIfUndeliverable(long id, Exception failure) {
        HoldReason reason = registry.handle(failure, HoldReason.class).orElse(null);
        if (reason == null) {
            return failure;
        }
        orders.hold(id, reason);
        return new Undeliverable(reason, failure);
    }
}
