"""QuickFIX, in a process of its own: it sends each line of its input, and prints what it takes."""

import os
import sys

import quickfix


def show(word, message):
    os.write(1, f"{word} {message.toString()}\n".replace("\x01", "|").encode())


class Printer(quickfix.Application):
    def onCreate(self, session):
        self.session = session

    def onLogon(self, session):
        os.write(1, b"on \n")

    def onLogout(self, session): ...

    def toAdmin(self, message, session):
        show("sent", message)

    def toApp(self, message, session): ...

    def fromAdmin(self, message, session):
        show("admin", message)

    def fromApp(self, message, session):
        show("app", message)


settings, printer = quickfix.SessionSettings(sys.argv[1]), Printer()
store = quickfix.FileStoreFactory(settings)
initiator = quickfix.SocketInitiator(printer, store, settings)
initiator.start()
for line in sys.stdin:
    message = quickfix.Message()
    for tag, value in (field.split("=") for field in line.strip().split("|")):
        (message.getHeader() if tag == "35" else message).setField(int(tag), value)
    quickfix.Session.sendToTarget(message, printer.session)
os._exit(0)  # As in a crash, there is no Logout.
