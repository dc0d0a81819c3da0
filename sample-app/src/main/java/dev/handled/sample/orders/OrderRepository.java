package dev.handled.sample.orders;

import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

@Repository
class OrderRepository {

    private final JdbcClient jdbc;

    OrderRepository(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    List<Order> latest() {
        return jdbc.sql("select * from orders order by id desc limit 100")
                .query(Order.class)
                .list();
    }

    Optional<Order> find(long id) {
        return jdbc.sql("select * from orders where id = ?")
                .param(id)
                .query(Order.class)
                .optional();
    }

    /** Keeps other transactions from the order until this one ends. */
    Optional<Order> lock(long id) {
        return jdbc.sql("select * from orders where id = ? for update")
                .param(id)
                .query(Order.class)
                .optional();
    }

    Order insert(NewOrder order) {
        return jdbc.sql(
                        "select * from final table (insert into orders (reference, postcode, grams) values (:reference, :postcode, :grams))")
                .paramSource(order)
                .query(Order.class)
                .single();
    }

    void markShipped(long id, String trackingCode) {
        jdbc.sql("update orders set tracking_code = ?, hold_reason = null where id = ?")
                .params(trackingCode, id)
                .update();
    }

    void hold(long id, HoldReason reason) {
        jdbc.sql("update orders set hold_reason = ? where id = ?")
                .params(reason.text(), id)
                .update();
    }
}
