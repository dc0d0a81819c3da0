package dev.handled.sample.orders;

import dev.handled.Result;
import dev.handled.catalog.ApiProblems;
import dev.handled.sample.orders.OrderException.AlreadyShipped;
import dev.handled.sample.orders.OrderException.OrderMissing;
import dev.handled.sample.orders.OrderException.TooHeavy;
import dev.handled.sample.orders.OrderException.Undeliverable;
import jakarta.validation.Valid;
import java.util.List;
import java.util.Map;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** What a method names in its {@code throws} clause is listed in the OpenAPI document. */
@RestController
@RequestMapping("/orders")
@ApiProblems("rate_limited") // from the quota filter
class OrderController {

    private final OrderService orders;

    OrderController(OrderService orders) {
        this.orders = orders;
    }

    @GetMapping
    List<Order> latest() {
        return orders.latest();
    }

    @GetMapping("/{id}")
    Order get(@PathVariable long id) throws OrderMissing {
        return orders.get(id);
    }

    @GetMapping("/{id}/shipment")
    Map<String, String> shipment(@PathVariable long id) throws OrderMissing, ParcelException {
        return Map.of("trackingCode", orders.trackingCode(id));
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Order place(@Valid @RequestBody NewOrder order) throws TooHeavy, DuplicateKeyException {
        return orders.place(order);
    }

    @PostMapping("/{id}/shipment")
    Result<Order, Exception> ship(@PathVariable long id) throws OrderMissing, AlreadyShipped, Undeliverable {
        return orders.ship(id);
    }
}
