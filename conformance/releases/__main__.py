from etaref.conformance.releases import record

if __name__ == "__main__":
    record()
