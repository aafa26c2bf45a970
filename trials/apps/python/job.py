import logging

logging.basicConfig(level=logging.DEBUG, format="%(asctime)s - %(name)s - %(levelname)s - %(message)s")
log = logging.getLogger("shop.orders")


def charge() -> None:
    raise ValueError("card declined")


log.debug("cart has %d items", 2)
log.info("order placed")
log.warning("only 2 left of teapot")
try:
    charge()
except ValueError:
    log.exception("payment failed")
log.critical("db is gone")
print("0 errors were ignored")
