from ._claim import Claim
